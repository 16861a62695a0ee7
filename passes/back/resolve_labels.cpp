// Gives every instruction its address, and every jump its distance. A jump to the next block is left out. Each source
// line with subscript checks gets one `HALT` that stands for their fault. A fixed data address is reached from the
// program counter, so it needs no base register.
//
// It also writes down what the simulator and the reader want to know: source lines, comments, and where variables are.

#include <algorithm>
#include <map>

#include "ir/mir/addressing.hpp"
#include "ir/mir/calls.hpp"
#include "ir/mir/edit.hpp"
#include "passes/language/front_end.hpp"
#include "passes/pass.hpp"
#include "support/text.hpp"

namespace cminus::mir {
namespace {

/// The lines of the source, without their indentation. None if what was compiled is a dump of it.
std::vector<std::string_view> source_lines(const Source& source, const Module& module) {
    constexpr std::size_t longest = 100;
    std::vector<std::string_view> lines;
    if (source.name != module.source_name) return lines;
    for (std::string_view rest = source.text; !rest.empty();) {
        std::string_view line = rest.substr(0, rest.find('\n'));
        rest.remove_prefix(std::min(rest.size(), line.size() + 1));
        line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t")));
        lines.push_back(clip(line, longest));
    }
    return lines;
}

std::string comment_on(const Module& module, const Function& function, const Instruction& one) {
    if (one.comment) return one.comment;
    if (one.kind == Kind::check) return "check subscript";
    std::string_view name;
    if (const auto* global = get_if<GlobalId>(&one.symbol)) name = module.globals[*global].description.name;
    if (const auto* slot = get_if<SlotId>(&one.symbol)) name = function.slots[*slot].name;
    const bool spilled =
        (one.kind == Kind::spill || one.kind == Kind::reload) && one.r.value && !function.is_constant(one.r.value);
    if (spilled) name = function.values[one.r.value].name;  // Its slot may be shared.
    if (one.is(Opcode::LD)) return std::string("load ").append(name.empty() ? "element" : name);
    if (one.is(Opcode::ST)) return std::string("store ").append(name.empty() ? "element" : name);
    if (!name.empty()) return std::string("address of ").append(name);
    if (!one.writes_r() || !one.r.value || function.is_constant(one.r.value)) return {};
    name = function.values[one.r.value].name;
    return name == "t" ? std::string() : std::string(one.kind == Kind::move ? "move " : "set ").append(name);
}

tm::Function describe(const Module& module, const Function& function) {
    tm::Function described{function.name};
    for (const Variable& variable : function.variables) {
        tm::Variable& place = described.variables.emplace_back(variable.description);
        // The flat layout's stack pointer moves within a function, so nothing has a constant offset from it.
        place.optimised_away = !variable.slot || (module.layout == Layout::flat && function.stacked);
        if (place.optimised_away) continue;
        if (const Register base = base_of(module, function, variable.slot)) place.base = base.number;
        place.offset = *function.slots[variable.slot].offset;
    }
    return described;
}

class Assembler {
public:
    Assembler(Module& module, const Source& source, tm::Program& program)
        : module_(module), program_(program), lines_(source_lines(source, module)), entries_(module.functions.size()) {}

    void run() {
        assemble(module_.start);
        for (const FunctionId id : module_.functions.ids()) {
            if (id != module_.start) assemble(id);
        }
        for (const auto& [address, callee] : calls_) aim(address, entries_[callee]);
    }

private:
    using Address = std::uint32_t;
    static constexpr Register pc = real(tm::pc_register);

    Address here() const { return static_cast<Address>(program_.code.size()); }
    void aim(Address jump, Address target) { program_.code[jump].d = Word{target} - jump - 1; }

    tm::Annotation& emit(Opcode opcode, Register r, Word d, Register s, Register t, std::string comment) {
        const auto number = [](Register operand) { return static_cast<std::uint8_t>(std::max(operand.number, 0)); };
        program_.code.push_back({opcode, number(r), number(s), number(t), d});
        tm::Annotation& annotation = program_.annotations.emplace_back();
        annotation.source_line = line_;
        annotation.comment = std::move(comment);
        if (line_ != 0 && line_ <= lines_.size() && std::exchange(headed_line_, line_) != line_) {
            annotation.heading.push_back(std::to_string(line_).append(": ").append(lines_[line_ - 1]));
        }
        return annotation;
    }

    tm::Annotation& emit_as(Opcode opcode, Register r, const Instruction& one, std::string comment) {
        const bool fixed_address = !one.s && (opcode == Opcode::LD || opcode == Opcode::ST);
        if (!fixed_address)
            return emit(opcode, r, one.d, one.s, one.is_simple() ? one.t : Register{}, std::move(comment));
        return emit(opcode, r, runtime::subtract(one.d, here() + 1, module_.machine.word_bits), pc, {},
                    std::move(comment));
    }

    void emit_to_block(Opcode opcode, Register r, BlockId target, const char* comment = nullptr) {
        jumps_.emplace_back(here(), target);
        emit(opcode, r, 0, pc, {}, comment ? comment : "to " + (*function_)[target].name);
    }

    void emit_to_function(const Instruction& call, tm::Transfer transfer) {
        calls_.emplace_back(here(), call.callee());
        emit(Opcode::LDA, pc, 0, pc, {}, "call " + module_.functions[call.callee()].name).transfer = transfer;
    }

    /// The call returns to `resume`, if that is given.
    void emit_call(const Instruction& call, BlockId resume) {
        if (resume) jumps_.emplace_back(here(), resume);
        emit(Opcode::LDA, module_.functions[call.callee()].link, 1, pc, {}, "return address");
        emit_to_function(call, tm::Transfer::call);
    }

    void assemble(const Instruction& one, BlockId resume) {
        line_ = one.position.line;
        if (one.kind == Kind::call) return emit_call(one, resume);
        if (one.kind == Kind::return_if) {
            emit_as(one.opcode, one.r, one, "return").transfer = tm::Transfer::returns;
        } else if (one.kind == Kind::check) {
            checks_.push_back(here());
            emit(one.opcode, one.r, 0, pc, {}, comment_on(module_, *function_, one));
        } else {
            emit_as(one.opcode, one.r, one, comment_on(module_, *function_, one));
        }
    }

    void assemble_end(Terminator end, BlockId next) {
        line_ = end.position.line;
        if (end.kind == Kind::branch) {
            // If neither way falls through, the rarer one pays for the second jump.
            if (end.target == next || (end.otherwise != next && end.target_frequency < end.otherwise_frequency))
                invert(end);
            emit_to_block(end.opcode, end.r, end.target, end.comment);
            if (end.otherwise != next) emit_to_block(Opcode::LDA, pc, end.otherwise);
        } else if (end.kind == Kind::jump) {
            if (end.target != next) emit_to_block(Opcode::LDA, pc, end.target);
        } else if (end.kind == Kind::returns) {
            emit_as(end.opcode, pc, end, "return").transfer = tm::Transfer::returns;
        } else if (end.kind == Kind::tail_call) {
            emit_to_function(end, tm::Transfer::tail_call);
        } else {
            emit_as(end.opcode, end.r, end, "stop");
        }
    }

    void assemble(const Block& block, BlockId next) {
        const Terminator& end = block.terminator;
        const bool resumes_elsewhere = jumps_by_returning(block) && end.target != next;
        for (const Instruction& one : block.instructions) {
            assemble(one, resumes_elsewhere && &one == &block.instructions.back() ? end.target : BlockId{});
        }
        if (!resumes_elsewhere) assemble_end(end, next);
    }

    void add_faults() {
        for (const Address check : std::exchange(checks_, {})) {
            headed_line_ = line_ = program_.annotations[check].source_line;
            const auto [fault, is_new] = faults_.emplace(line_, here());
            if (is_new) emit(Opcode::HALT, real(1), 0, {}, {}, "bad subscript").fault = runtime::FaultKind::subscript;
            aim(check, fault->second);
        }
    }

    void assemble(FunctionId id) {
        function_ = &module_.functions[id];
        tm::Function& described = program_.functions.emplace_back(describe(module_, *function_));
        entries_[id] = described.begin = here();
        headed_line_ = 0;

        const std::vector<BlockId>& order = function_->order;
        IdVector<BlockId, Address> labels(function_->blocks.size());
        for (std::size_t i = 0; i < order.size(); ++i) {
            labels[order[i]] = here();
            assemble((*function_)[order[i]], i + 1 < order.size() ? order[i + 1] : BlockId{});
        }
        for (const auto& [address, target] : std::exchange(jumps_, {})) aim(address, labels[target]);
        add_faults();
        described.end = here();
        module_.functions[id].blocks = {};  // The rest of a large program reuses this memory.
    }

    Module& module_;
    tm::Program& program_;
    const Function* function_ = nullptr;
    std::vector<std::string_view> lines_;
    std::uint32_t line_ = 0, headed_line_ = 0;

    IdVector<FunctionId, Address> entries_;
    std::vector<std::pair<Address, FunctionId>> calls_;
    std::vector<std::pair<Address, BlockId>> jumps_;
    std::vector<Address> checks_;
    std::map<std::uint32_t, Address> faults_;  ///< By source line.
};

}  // namespace

tm::Program resolve_labels(Module module, Context& context) {
    tm::Program program = without_code(module);
    Assembler(module, context.front_end.source, program).run();
    return program;
}

}  // namespace cminus::mir
