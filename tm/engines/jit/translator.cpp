// Blocks are translated in address order, with every rare path moved out of line.
//
// Steps are counted lazily. The translator knows how many have run since the fuel was last updated, and each block
// starts with a fixed number unpaid, so code is needed only where two paths with different counts meet.
//
// A call becomes `call` and a computed jump `ret`, which lets the processor predict returns. The processor's stack is
// only a guess: the code after a `call` checks that its own address was meant, and otherwise goes through the table.
#include "tm/engines/jit/translator.hpp"

#include <algorithm>
#include <cstddef>
#include <deque>
#include <optional>
#include <ranges>

#include "tm/engines/jit/assembler.hpp"
#include "tm/engines/jit/diamonds.hpp"

namespace cminus::tm::jit {
namespace {

using Xbyak::Label;

/// Past this much of the processor's stack, the guesses are thrown away.
constexpr int return_stack_bytes = 16 << 10;

class Translator : Assembler {
public:
    Translator(std::span<const Decoded> ops, const Blocks& blocks, const Limits& limits, Counting counting,
               std::span<std::byte> buffer)
        : Assembler(buffer.data(), buffer.size(), limits),
          ops_(ops),
          blocks_(blocks),
          counting_(counting),
          labels_(blocks.list.size()),
          unpaid_at_(blocks.list.size()) {}

    Translation translate() {
        nop(16);  // Clang's sanitizer reads the bytes before a function that is called through a pointer.
        Translation result{getCurr<decltype(Translation::run)>(), std::vector<Entry>(blocks_.list.size())};
        enter_and_exit();
        for (std::size_t index = 0; index < blocks_.list.size(); ++index) {
            if (blocks_.list[index].open) unpaid_at_[index] = 0;
        }
        for (std::size_t address = 0; address < ops_.size(); ++address) {
            for (std::size_t row = table_rows(ops_, address); row > 0; --row)
                unpaid_at_[blocks_.starting_at[address + row]] = 0;
        }
        for (std::size_t index = 0; index < blocks_.list.size(); ++index) {
            if (blocks_.list[index].facts) result.entries[index] = block(index);
        }
        for (PlainBranch& plain : plain_branches_) {
            L(plain.label);
            jump_if(plain.op.opcode, host(plain.op.r), *plain.taken);
            jmp(*plain.not_taken, T_NEAR);
        }
        for (Exit& exit : exits_) take_exit(exit);
        for (DeepCall& deep : deep_calls_) {
            L(deep.label);
            lea(rcx, ptr[rip + *deep.target]);
            jmp(restart_, T_NEAR);
        }
        jump_table(result.entries);
        return result;
    }

private:
    struct Exit {
        std::size_t address;
        std::int64_t unpaid;
        bool rejoins;  ///< It goes on at the block there, instead of leaving.
        Label label;
    };

    struct PlainBranch {
        Decoded op;
        const Label *taken, *not_taken;
        Label label;
    };

    struct DeepCall {
        const Label* target;
        Label label;
    };

    Xbyak::Address field(std::size_t offset) const { return ptr[context_ + offset]; }

    void enter_and_exit() {
        const std::array preserved{rbx, rbp, r12, r13, r14, r15};
        for (const Xbyak::Reg64& each : preserved) push(each);
        mov(context_, rdi);
        mov(rcx, rsi);
        lea(stack_limit_, ptr[rsp - return_stack_bytes]);
        mov(memory_, field(offsetof(Context, memory)));
        mov(fuel_, field(offsetof(Context, fuel)));
        mov(rdx, field(offsetof(Context, registers)));
        for (int number = 0; number < pc_register; ++number) mov(host(number), ptr[rdx + number * sizeof(Word)]);

        // Goes to `rcx` with no guesses. A return that finds none comes back here.
        Label go;
        L(restart_);
        lea(rsp, ptr[stack_limit_ + return_stack_bytes]);
        call(go);
        look_up_target();
        jmp(restart_);
        L(dispatch_);
        look_up_target();
        L(go);
        jmp(rcx);

        // Both take the pc in `rax`.
        L(missed_);
        mov(byte[context_ + offsetof(Context, missed)], 1);
        L(exit_);
        mov(field(offsetof(Context, fuel)), fuel_);
        mov(rdx, field(offsetof(Context, registers)));
        mov(ptr[rdx + pc_register * sizeof(Word)], rax);
        for (int number = 0; number < pc_register; ++number) {
            if (limits_.bits == 32) movsxd(hosts_[number], host(number));
            mov(ptr[rdx + number * sizeof(Word)], hosts_[number]);
        }
        lea(rsp, ptr[stack_limit_ + return_stack_bytes]);
        for (const Xbyak::Reg64& each : std::views::reverse(preserved)) pop(each);
        ret();
    }

    void look_up_target() {
        lea(rcx, ptr[rip + table_]);
        mov(rcx, ptr[rcx + rax * 8]);
    }

    void jump_table(const std::vector<Entry>& entries) {
        align(8);
        L(table_);
        for (const std::uint32_t index : blocks_.starting_at) {
            const bool open = index != Blocks::none && blocks_.list[index].open;
            dq(reinterpret_cast<std::uintptr_t>(open ? entries[index].code : missed_.getAddress()));
        }
    }

    Entry block(std::size_t index) {
        const Block& block = blocks_.list[index];
        if (block.loop_head) align(32);
        L(labels_[index]);
        unpaid_ = unpaid_at_[index].value_or(0);
        unpaid_at_[index] = unpaid_;
        const Entry entry{getCurr(), counting_ == Counting::none ? 0 : unpaid_};
        facts_ = *block.facts;
        for (address_ = block.start; instruction(ops_[address_]);) {
            ++unpaid_;
            ++address_;
            if (const std::uint32_t next = blocks_.starting_at[address_]; next != Blocks::none) {
                blocks_.list[next].facts ? pay_for_arrival(next, 0) : leave_at(address_, unpaid_);
                break;
            }
        }
        return entry;
    }

    /// False if the code does not go on to the next address.
    bool instruction(const Decoded& op) {
        Facts after = facts_;
        const bool goes_on = step_over(after, op, limits_) && op.action != Action::leave;
        switch (op.action) {
            case Action::leave: leave_at(address_, unpaid_); break;
            case Action::load:
            case Action::store: goes_on ? access(op) : leave_at(address_, unpaid_); break;
            case Action::jump: jump(op); break;
            case Action::branch:
                if (goes_on && run_both_ways(op)) return false;
                branch(op, goes_on);
                break;
            case Action::branch_via: branch_via(op); break;
            case Action::jump_via:
            case Action::jump_loaded: computed_jump(op); break;
            default: calculate(op, facts_, needs_divisor_check(op, facts_) ? &exit_here() : nullptr); break;
        }
        return goes_on && step_over(facts_, op, limits_);
    }

    // Leaving, and counting steps.

    void pay(std::int64_t steps) {
        if (steps != 0 && counting_ != Counting::none) lea(fuel_, ptr[fuel_ - steps]);
    }

    void leave_at(std::size_t address, std::int64_t unpaid) {
        pay(unpaid);
        mov(eax, address);
        jmp(exit_, T_NEAR);
    }

    void take_exit(Exit& exit) {
        L(exit.label);
        const std::uint32_t index = blocks_.starting_at[exit.address];
        if (!exit.rejoins || !blocks_.list[index].facts) return leave_at(exit.address, exit.unpaid);
        unpaid_ = exit.unpaid;
        pay_until(*unpaid_at_[index], false);
        jmp(labels_[index]);
    }

    /// A way to stop before the current instruction.
    const Label& exit_here() { return exits_.emplace_back(Exit{address_, unpaid_, false, {}}).label; }

    const Label& detour(std::size_t address, std::int64_t unpaid) {
        return exits_.emplace_back(Exit{address, unpaid, true, {}}).label;
    }

    /// Every loop has a backward or a computed jump, so only those need `check_limit`.
    void pay_until(std::int64_t unpaid, bool check_limit) {
        const std::int64_t steps = unpaid_ - unpaid;
        unpaid_ = unpaid;
        if (check_limit && counting_ == Counting::up_to_limit) {
            sub(fuel_, static_cast<std::uint32_t>(steps));
            js(exit_here(), T_NEAR);
        } else {
            pay(steps);
        }
    }

    /// The first way into a block decides how much is unpaid there. `to_go` more steps run on the way.
    void pay_for_arrival(std::size_t index, int to_go) {
        if (!unpaid_at_[index]) unpaid_at_[index] = unpaid_ + to_go;
        pay_until(*unpaid_at_[index] - to_go, to_go > 0 && blocks_.list[index].start <= address_);
    }

    // Memory.

    void access(const Decoded& op) {
        const Xbyak::Address place = checked_address(op);
        if (op.r == pc_register) put_constant(sized(rcx), static_cast<Word>(address_ + 1));
        op.action == Action::load ? mov(host(op.r), place) : mov(place, op.r == pc_register ? sized(rcx) : host(op.r));
    }

    Xbyak::Address checked_address(const Decoded& op) {
        if (!valid_bases(op.d, limits_)) return checked_word(op.s, op.d, facts_, exit_here());
        check_base_for(address_);
        return data_word(op.s, op.d, facts_);
    }

    void check_base_for(std::size_t address) {
        const Decoded& op = ops_[address];
        if (must_succeed(op, facts_, limits_)) return;
        const Range wanted = bases_valid_ahead(ops_.subspan(address), facts_, limits_);
        check_range(host(op.s), facts_[op.s], wanted, exit_here());
        facts_[op.s] = wanted;
    }

    // Branches turned into conditional moves.

    /// Not with a limit, which relies on the code's only running forward between two checks. All addresses are checked
    /// first, so a failed check leaves before the branch, and the real way is then taken on its own.
    bool run_both_ways(const Decoded& op) {
        const std::optional<Diamond> diamond =
            counting_ == Counting::up_to_limit ? std::nullopt : find_diamond(ops_, address_);
        if (!diamond || !blocks_.list[blocks_.starting_at[diamond->join]].facts) return false;
        for (const std::size_t address : diamond->not_taken) {
            if (!accesses_memory(ops_[address])) continue;
            if (!valid_bases(ops_[address].d, limits_) || !can_succeed(ops_[address], facts_, limits_)) return false;
            check_base_for(address);
        }
        check_guesses(op, *diamond);
        mov(sized(rcx), host(op.r));
        run_way_unless(op.opcode, diamond->not_taken);
        run_way_unless(opposite(op.opcode), diamond->taken);
        if (counting_ != Counting::none) {
            lea(rax, ptr[fuel_ + (std::ssize(diamond->not_taken) - std::ssize(diamond->taken))]);
            move_if(op.opcode, sized(rcx), fuel_, rax);
        }
        unpaid_ += std::ssize(diamond->not_taken);
        const Label& join = prepare_jump(static_cast<Word>(diamond->join));
        jmp(join, distance(join));
        return true;
    }

    /// If a guess on either way is wrong, the branch is taken in the ordinary manner, out of line.
    void check_guesses(const Decoded& branch, const Diamond& diamond) {
        PlainBranch* plain = nullptr;
        for (const Way* way : {&diamond.taken, &diamond.not_taken}) {
            for (const std::size_t address : *way) {
                const Decoded& test = ops_[address];
                if (test.action != Action::branch) continue;
                if (!plain) {
                    plain = &plain_branches_.emplace_back(
                        PlainBranch{branch, &detour(branch.d, unpaid_ + 1), &detour(address_ + 1, unpaid_ + 1), {}});
                }
                jump_if(is_taken_on_positive(test.opcode) ? opposite(test.opcode) : test.opcode, host(test.r),
                        plain->label);
            }
        }
    }

    /// The way has no effect if `rcx` meets the condition.
    void run_way_unless(Opcode idle, const Way& way) {
        for (const std::size_t address : way) {
            const Decoded& op = ops_[address];
            if (accesses_memory(op)) {
                access_unless(idle, op, facts_);
            } else if (op.action != Action::jump && op.action != Action::branch) {
                calculate_unless(idle, op);
            }
        }
    }

    // Jumps.

    const Label& prepare_jump(Word target) {
        const std::uint32_t index = blocks_.starting_at[target];
        if (!blocks_.list[index].facts) return exit_here();
        pay_for_arrival(index, 1);
        return labels_[index];
    }

    void jump(const Decoded& op) {
        const Label& target = prepare_jump(op.d);
        if (!is_call(ops_, address_)) return jmp(target, distance(target));
        cmp(rsp, stack_limit_);
        jbe(deep_calls_.emplace_back(DeepCall{&target, {}}).label, T_NEAR);
        call(target);
        cmp(eax, static_cast<std::uint32_t>(address_ + 1));
        jne(dispatch_, T_NEAR);
    }

    void branch(const Decoded& op, bool may_go_on) {
        if (Facts taken = facts_; !take_branch(taken, op, limits_)) return;
        const Label& target = prepare_jump(op.d);
        may_go_on ? jump_if(op.opcode, host(op.r), target) : jmp(target, distance(target));
    }

    void branch_via(const Decoded& op) {
        Label not_taken;
        jump_if(opposite(op.opcode), host(op.r), not_taken);
        const std::int64_t unpaid = unpaid_;
        computed_jump(op);
        unpaid_ = unpaid;
        L(not_taken);
    }

    void computed_jump(const Decoded& op) {
        if (op.action != Action::jump_loaded) {
            put_sum(sized(rax), op.s, op.d, facts_);
        } else if (can_succeed(op, facts_, limits_)) {
            mov(sized(rax), checked_address(op));
        } else {
            return leave_at(address_, unpaid_);
        }
        cmp(sized(rax), static_cast<std::uint32_t>(ops_.size() - 1));
        jae(exit_here(), T_NEAR);
        pay_until(-1, true);
        if (const std::size_t rows = table_rows(ops_, address_)) jump_to_row(rows);
        ret();
    }

    /// A jump into a table is no return, and a `ret` would be guessed wrongly. Where no steps are counted, it skips the
    /// row's own jump too. It goes on if `rax` is outside the table.
    void jump_to_row(std::size_t rows) {
        Label table, outside;
        lea(edx, ptr[rax - static_cast<std::uint32_t>(address_ + 1)]);
        cmp(edx, static_cast<std::uint32_t>(rows));
        jae(outside, T_NEAR);
        lea(rcx, ptr[rip + table]);
        jmp(ptr[rcx + rdx * 8]);
        align(8);
        L(table);
        for (std::size_t row = address_ + 1; row <= address_ + rows; ++row)
            putL(labels_[blocks_.starting_at[counting_ == Counting::none ? ops_[row].d : row]]);
        L(outside);
    }

    std::span<const Decoded> ops_;
    const Blocks& blocks_;
    const Counting counting_;
    const Xbyak::Reg64 fuel_ = r12, stack_limit_ = r13, context_ = r14;

    Label restart_, dispatch_, missed_, exit_, table_;
    std::vector<Label> labels_;
    std::vector<std::optional<std::int64_t>> unpaid_at_;
    std::deque<Exit> exits_;
    std::deque<PlainBranch> plain_branches_;
    std::deque<DeepCall> deep_calls_;

    std::size_t address_ = 0;  ///< These three describe the instruction being translated.
    std::int64_t unpaid_ = 0;
    Facts facts_{};
};

}  // namespace

std::size_t translation_bytes(std::size_t instructions) { return 4096 + instructions * 640; }

Translation translate(std::span<const Decoded> ops, const Blocks& blocks, const Limits& limits, Counting counting,
                      std::span<std::byte> buffer) {
    return Translator(ops, blocks, limits, counting, buffer).translate();
}

}  // namespace cminus::tm::jit
