// Gives every instruction its address, and every jump its distance, as an assembler does.
//
//     loop: LDA r0, -1(r0)                   4: LDA 0,-1(0)
//           JNE r0, loop else done   =>      5: JNE 0,-2(7)
//     done: call f()                         6: LDA 1,1(7)      return address
//                                            7: LDA 7,12(7)     call f
//
// A jump to the next block is left out. Each source line with subscript checks gets one `HALT` that stands for their
// fault. A fixed data address is reached from the program counter, so it needs no base register.
#include <fmt/format.h>

#include <map>

#include "ir/mir/calls.hpp"
#include "passes/edit/machine.hpp"
#include "passes/language/front_end.hpp"
#include "passes/pass.hpp"
#include "passes/targets/tm/annotate.hpp"

namespace cminus::tmir {
namespace {

class Assembler {
public:
    Assembler(Framed& module, const Source& source, Program& program)
        : module_(module), program_(program), lines_(source_lines(source, module)), entries_(module.functions.size()) {}

    void run() {
        assemble_function(module_.start);
        for (const FunctionId id : module_.functions.ids()) {
            if (id != module_.start) assemble_function(id);
        }
        for (const auto& [address, callee] : calls_) aim(address, entries_[callee]);
    }

private:
    using Address = std::uint32_t;
    static constexpr Register pc = real(tm::pc_register);

    Address here() const { return static_cast<Address>(program_.code.size()); }
    void aim(Address jump, Address target) { program_.code[jump].d = Word{target} - jump - 1; }

    std::string heading_of(std::uint32_t line) const {
        const fmt::format_int number(line);
        std::string heading;
        heading.reserve(number.size() + 2 + lines_[line - 1].size());
        heading.append(number.data(), number.size()).append(": ").append(lines_[line - 1]);
        return heading;
    }

    tm::Annotation& emit(Operation one, std::string&& comment) {
        const bool has_fixed_address = !one.s && (one.opcode == LD || one.opcode == ST);
        if (has_fixed_address) {
            one.d = runtime::subtract(one.d, here() + 1, module_.machine.word_bits);
            one.s = pc;
        }
        const auto number = [](Register operand) { return static_cast<std::uint8_t>(std::max(operand.number, 0)); };
        program_.code.push_back({encoding_of(one.opcode), number(one.r), number(one.s), number(one.t), one.d});

        tm::Annotation& annotation = program_.annotations.emplace_back();
        annotation.source_line = line_;
        annotation.comment = std::move(comment);
        const bool starts_line = line_ != 0 && line_ <= lines_.size() && line_ != headed_line_;
        if (starts_line) {
            annotation.heading.push_back(heading_of(line_));
            headed_line_ = line_;
        }
        return annotation;
    }

    void emit_to_block(Opcode opcode, Register r, BlockId target, const char* comment = nullptr) {
        jumps_.emplace_back(here(), target);
        emit({opcode, r, pc}, comment ? comment : "to " + (*function_)[target].name);
    }

    void emit_jump(BlockId target) {
        if (target != next_block_) emit_to_block(LDA, pc, target);
    }

    void emit_to_function(FunctionId callee, tm::Transfer transfer) {
        calls_.emplace_back(here(), callee);
        emit({LDA, pc, pc}, "call " + module_.functions[callee].name).transfer = transfer;
    }

    /// The call returns to `resume`, if that is given.
    void emit_call(const Call& call, BlockId resume) {
        if (resume) jumps_.emplace_back(here(), resume);
        emit({.opcode = LDA, .r = module_.functions[call.callee].link, .s = pc, .d = 1}, "return address");
        emit_to_function(call.callee, tm::Transfer::call);
    }

    void emit_return(const Operation& jump) { emit(jump, "return").transfer = tm::Transfer::returns; }

    /// If neither way falls through, the rarer one pays for the second jump.
    void emit_branch(Branch branch, const char* comment) {
        const bool otherwise_needs_jump = branch.otherwise.target != next_block_;
        if (branch.taken.target == next_block_ ||
            (otherwise_needs_jump && branch.taken.frequency < branch.otherwise.frequency))
            invert(branch);
        emit_to_block(jump_if(branch.condition.relation), branch.condition.left, branch.taken.target, comment);
        emit_jump(branch.otherwise.target);
    }

    /// A jump into a row of jumps.
    void emit_table(const JumpTable& table) {
        const Word first_row = runtime::subtract(here() + 1, table.first, module_.machine.word_bits);
        emit({.opcode = LDA, .r = pc, .s = table.index, .d = first_row}, "jump by the table");
        for (const Edge& row : table.rows) emit_to_block(LDA, pc, row.target);
    }

    void assemble(const FramedInstruction& one, BlockId resume) {
        line_ = one.position.line;
        match(
            one.node,
            [&](const Operation& operation) {
                emit(operation, one.comment ? one.comment : comment_on(module_, *function_, operation));
            },
            [&](const Check& check) {
                checks_.push_back(here());
                emit({jump_if(check.fails.relation), check.fails.left, pc}, "check subscript");
            },
            [&](const Call& call) { emit_call(call, resume); },
            [&](const ReturnIf& early) {
                emit_return({jump_if(early.condition.relation), early.condition.left, early.leave.link});
            });
    }

    void assemble(const Terminator& end) {
        line_ = end.position.line;
        match(
            end.node, [&](const Jump& jump) { emit_jump(jump.edge.target); },
            [&](const Branch& branch) { emit_branch(branch, end.comment); },
            [&](const JumpTable& table) { emit_table(table); },
            [&](const Return& leave) {
                const std::optional<Return::SavedLink>& saved = leave.saved_link;
                emit_return(saved ? Operation{.opcode = LD, .r = pc, .s = saved->base, .d = saved->d}
                                  : Operation{LDA, pc, leave.link});
            },
            [&](const TailCall& call) { emit_to_function(call.callee, tm::Transfer::tail_call); },
            [&](const Halt& halt) { emit({halt.status ? EXIT : HALT, halt.status}, "stop"); });
    }

    void assemble(const Framed::Block& block) {
        const BlockId after_call =
            jumps_by_returning(tiny_machine, block) ? get<Jump>(block.terminator.node).edge.target : BlockId{};
        const BlockId resume = after_call == next_block_ ? BlockId{} : after_call;
        for (const FramedInstruction& one : block.instructions)
            assemble(one, &one == &block.instructions.back() ? resume : BlockId{});
        if (!resume) assemble(block.terminator);
    }

    void add_faults() {
        for (const Address check : checks_) {
            line_ = program_.annotations[check].source_line;
            headed_line_ = line_;
            const auto [fault, is_new] = faults_.emplace(line_, here());
            if (is_new) emit({HALT, real(1)}, "bad subscript").fault = runtime::FaultKind::subscript;
            aim(check, fault->second);
        }
        checks_.clear();
    }

    void assemble_function(FunctionId id) {
        function_ = &module_.functions[id];
        tm::Function& described = program_.functions.emplace_back(describe_function(module_, *function_));
        described.begin = here();
        entries_[id] = here();
        headed_line_ = 0;

        const std::vector<BlockId>& order = function_->order;
        IdVector<BlockId, Address> labels(function_->blocks.size());
        for (std::size_t i = 0; i < order.size(); ++i) {
            labels[order[i]] = here();
            next_block_ = i + 1 < order.size() ? order[i + 1] : BlockId{};
            assemble((*function_)[order[i]]);
        }
        for (const auto& [address, target] : jumps_) aim(address, labels[target]);
        jumps_.clear();
        add_faults();
        described.end = here();
        module_.functions[id].blocks = {};  // The rest of a large program reuses this memory.
    }

    Framed& module_;
    Program& program_;
    std::vector<std::string_view> lines_;

    // Where the walk is.
    const Framed::Function* function_ = nullptr;
    BlockId next_block_;
    std::uint32_t line_ = 0, headed_line_ = 0;

    // What is patched once its target is known.
    IdVector<FunctionId, Address> entries_;
    std::vector<std::pair<Address, FunctionId>> calls_;
    std::vector<std::pair<Address, BlockId>> jumps_;
    std::vector<Address> checks_;
    std::map<std::uint32_t, Address> faults_;  ///< By source line.
};

}  // namespace

Program resolve_labels(Framed module, Context& context) {
    Program program = program_without_code(module);
    Assembler(module, context.front_end.source, program).run();
    return program;
}

}  // namespace cminus::tmir
