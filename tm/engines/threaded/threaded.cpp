// Gives each instruction a slot that holds its constants and the handler to run there.
#include "tm/engines/threaded/threaded.hpp"

#include <algorithm>
#include <optional>
#include <type_traits>
#include <vector>

#include "tm/engines/threaded/slot.hpp"

namespace cminus::tm::threaded {
namespace {

class Matcher {
public:
    /// The index of the pattern's handler for the start of `ops`, if it has one.
    static std::optional<std::size_t> match(const Pattern& pattern, const Decoded* ops) {
        // The `leave` that ends the code matches nothing, so this cannot run past it.
        for (std::size_t at = 0; at < pattern.length; ++at) {
            const Action wanted = pattern.shapes[at].action, found = ops[at].action;
            const bool jump_as_branch = at > 0 && wanted == Action::branch && found == Action::jump;
            if (wanted != found && !jump_as_branch) return std::nullopt;
        }
        return Matcher().match_from(0, pattern, ops);
    }

private:
    std::optional<std::size_t> match_from(std::size_t at, const Pattern& pattern, const Decoded* ops) const {
        if (at == pattern.length) return pattern.index_of(binding_);
        const Shape shape = pattern.shapes[at];
        Decoded op = ops[at];
        for (int order = 0; order < (commutes(op.action) ? 2 : 1); ++order, std::swap(op.s, op.t)) {
            Matcher attempt = *this;
            if (!attempt.bind(shape, op)) continue;
            if (const auto index = attempt.match_from(at + 1, pattern, ops)) return index;
        }
        return std::nullopt;
    }

    bool bind(Shape shape, const Decoded& op) {
        switch (op.action) {
            case Action::jump: return true;
            case Action::branch: return bind(shape.r, op.r);
            case Action::jump_via:
            case Action::jump_loaded: return bind(shape.s, op.s);
            default:
                return bind(shape.r, op.r) && bind(shape.s, op.s) &&
                       (!info(op.opcode).reads_t() || bind(shape.t, op.t));
        }
    }

    bool bind(std::uint8_t operand, std::uint8_t number) {
        if (operand < a) return operand == number;
        const std::size_t letter = operand - a;
        if (bound_[letter]) return binding_[letter] == number;
        bound_[letter] = true;
        binding_[letter] = number;
        return number < choices(operand);
    }

    Binding binding_{};
    std::array<bool, letter_count> bound_{};
};

/// Told that it destroys the pinned registers, the compiler saves them on entry and restores them on return.
template <class Unsigned>
[[gnu::noinline]] void run_preserving_registers(void (*run)(State<Unsigned>&), State<Unsigned>& state) {
    run(state);
#ifdef CMINUS_PINNED
    asm volatile("" ::: "rbx", "r12", "r13", "r14", "r15");
#endif
}

template <class Unsigned>
class ThreadedEngine : public FastEngine {
public:
    ThreadedEngine(Cpu& cpu, Handlers<Unsigned> handlers) : cpu_(cpu), handlers_(handlers) {
        const std::vector<Decoded> ops = decode(cpu);
        slots_.resize(ops.size());
        for (Word address = 0; address < std::ssize(ops); ++address)
            slots_[address] = make_slot(ops[address], address + 1);
        choose_handlers(ops);
        for (Slot<Unsigned>& slot : slots_) slot.target_handler = slot.target->handler;
    }

    std::int64_t advance(std::int64_t budget) override {
        const auto steps_to_end = [&] { return std::ssize(slots_) - cpu_.pc(); };
        if (budget < steps_to_end()) return budget;
        const std::span<Unsigned> memory = cpu_.memory.words<Unsigned>();
        State<Unsigned> state{{}, &slots_[cpu_.pc()], memory.data(), memory.size(), budget - steps_to_end()};
        for (int number = 0; number < pc_register; ++number)
            state.reg[number] = static_cast<Unsigned>(cpu_.reg[number]);
        run_preserving_registers(handlers_.run, state);
        for (int number = 0; number < pc_register; ++number) cpu_.reg[number] = wrap(state.reg[number], cpu_.bits());
        cpu_.pc() = state.slot - slots_.data();
        return state.fuel + steps_to_end();
    }

private:
    Slot<Unsigned> make_slot(const Decoded& op, Word next) const {
        const bool fixed_target = has_fixed_target(op);
        const Range taken = op.action == Action::jump ? Range{0, -1} : taken_values(op.opcode, cpu_.bits());
        const bool calculates = op.action == Action::real || op.action == Action::remainder;
        const AnyHandler calculate = cpu_.real_bits() == 32 ? handlers_.calculate : handlers_.calculate_double;
        return {.handler = calculates ? calculate : handlers_.leave,
                .target = slots_.data() + (fixed_target ? op.d : 0),
                .d = static_cast<Unsigned>(fixed_target ? op.d - next : op.d),
                .low = static_cast<Unsigned>(taken.low),
                .span = static_cast<Unsigned>(taken.high) - static_cast<Unsigned>(taken.low),
                .next = static_cast<std::uint32_t>(next),
                .limit = static_cast<std::uint32_t>(cpu_.program.code.size()),
                .opcode = op.opcode,
                .r = op.r,
                .s = op.s,
                .t = op.t};
    }

    /// Working backward, picks at each address the pattern that reaches the next jump through the fewest handlers.
    /// Of equals the longest wins, which is best when a branch in it is taken.
    void choose_handlers(const std::vector<Decoded>& ops) {
        std::vector<std::size_t> handlers_to_go(ops.size());
        for (std::size_t address = ops.size() - 1; address-- > 0;) {
            std::size_t best = handlers_to_go[address + 1] + 1, best_length = 0;
            for (const Family& family : handlers_.families) {
                const std::optional<std::size_t> index = Matcher::match(family.pattern, &ops[address]);
                if (!index) continue;
                const std::size_t length = family.pattern.length, cost = handlers_to_go[address + length] + 1;
                if (cost > best || (cost == best && length <= best_length)) continue;
                slots_[address].handler = family.handler(*index);
                best = cost;
                best_length = length;
            }
            handlers_to_go[address] = best;
        }
    }

    Cpu& cpu_;
    Handlers<Unsigned> handlers_;
    std::vector<Slot<Unsigned>> slots_;
};

}  // namespace
}  // namespace cminus::tm::threaded

namespace cminus::tm {

std::unique_ptr<FastEngine> make_threaded_engine(Cpu& cpu) {
    if (cpu.bits() == 32) return std::make_unique<threaded::ThreadedEngine<std::uint32_t>>(cpu, threaded::handlers32());
    return std::make_unique<threaded::ThreadedEngine<std::uint64_t>>(cpu, threaded::handlers64());
}

}  // namespace cminus::tm
