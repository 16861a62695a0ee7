// Writes the module for the GNU assembler, with the source's lines as comments.
//
//     test: blt a0:i, a1:n, body else done             # line 4: while (i < n) {
//     body: addi a0:i, a0:i, 1               =>            bge     a0, a1, .L0.done
//                                                          addiw   a0, a0, 1
//
// A jump to the next block is left out. With `-g`, directives tell a debugger the lines and the frames.
#include <fmt/format.h>

#include <algorithm>

#include "ir/assembly.hpp"
#include "ir/hosted/hosted.hpp"
#include "ir/tac/names.hpp"
#include "passes/edit/machine.hpp"
#include "passes/language/front_end.hpp"
#include "passes/pass.hpp"
#include "passes/targets/native/data_sections.hpp"
#include "passes/targets/native/frame_directives.hpp"
#include "passes/targets/native/isa.hpp"
#include "support/text.hpp"

namespace cminus::native {
namespace {

std::string literal_label(Word bits) { return fmt::format(".Lreal{:x}", static_cast<std::uint64_t>(bits)); }

constexpr std::size_t operand_column = 11, comment_column = 39;

void pad(std::string& line, std::size_t width) { line.resize(std::max(line.size(), width), ' '); }

std::string in_columns(std::string_view instruction) {
    const std::size_t space = instruction.find(' ');
    const bool is_label = space == std::string_view::npos && instruction.ends_with(':');
    std::string line = is_label ? "" : "    ";
    line.append(instruction.substr(0, space));
    if (space == std::string_view::npos) return line;
    pad(line, operand_column);
    line.append(instruction.substr(space));
    return line;
}

/// What all the functions of the file share.
struct AssemblyFile {
    const Framed& module;
    std::vector<std::string_view> source_lines;
    bool for_debugger;
    Listing listing;
    std::set<Word> literals;
};

class FunctionWriter {
public:
    FunctionWriter(AssemblyFile& file, FunctionId id)
        : file_(file),
          isa_(*file.module.target->isa),
          id_(id),
          function_(file.module.functions[id]),
          spelling_{file.module, function_.native, file.literals},
          labels_(tac::NameSpace().claim_all(function_.blocks)),
          is_target_(function_.blocks.size()),
          starts_busy_loop_(function_.blocks.size()) {
        if (file.for_debugger) frames_.emplace(*file.module.target, function_);
    }

    void run() {
        find_targets();
        begin_function();
        for (std::size_t i = 0; i < function_.order.size(); ++i) write_block(function_.order[i], block_after(i));
        if (frames_) directive(".cfi_endproc");
        directive(fmt::format(".size {0}, .-{0}", function_.native.symbol));
        file_.listing.function.clear();
    }

private:
    BlockId block_after(std::size_t i) const {
        return i + 1 < function_.order.size() ? function_.order[i + 1] : BlockId{};
    }
    std::string label(BlockId block) const { return fmt::format(".L{}.{}", id_.index, labels_[block]); }
    void directive(const std::string& text) { file_.listing.add("    " + text); }

    void describe_frame(const std::vector<std::string>& directives) {
        for (const std::string& text : directives) directive(text);
    }

    void find_targets() {
        IdVector<BlockId, bool> is_behind(function_.blocks.size());
        for (std::size_t i = 0; i < function_.order.size(); ++i) {
            is_behind[function_.order[i]] = true;
            for_each_edge(function_[function_.order[i]].terminator, [&](const Edge& edge) {
                constexpr float busy = 4;
                if (edge.target != block_after(i)) is_target_[edge.target] = true;
                if (is_behind[edge.target] && edge.frequency >= busy) starts_busy_loop_[edge.target] = true;
            });
        }
    }

    void begin_function() {
        const std::string& symbol = function_.native.symbol;
        file_.listing.add("");
        file_.listing.function = function_.name;
        if (function_.native.is_exported) directive(".globl " + symbol);
        directive(".p2align 4");
        directive(fmt::format(".type {}, @function", symbol));
        file_.listing.add(symbol + ":", function_.position.line);
        if (frames_) directive(".cfi_startproc");
        // Without this, a debugger would take the run time for more of the line before it.
        if (frames_ && function_.position.line == 0) directive(".loc 2 1");
    }

    void move_to(Position position) {
        if (position.line == 0 || position.line == line_) return;
        line_ = position.line;
        if (line_ <= file_.source_lines.size())
            file_.listing.add(
                fmt::format("    # line {}: {}", line_, printable(trim(file_.source_lines[line_ - 1]), 100)), line_);
        if (frames_) directive(fmt::format(".loc 1 {}", line_));
    }

    /// One line for each instruction, in columns. The comment goes with the last.
    void write(std::string_view instructions, std::string_view comment = "") {
        while (!instructions.empty()) {
            const std::size_t end = std::min(instructions.find(';'), instructions.size());
            const std::string_view one = trim(instructions.substr(0, end));
            instructions.remove_prefix(std::min(end + 1, instructions.size()));
            std::string text = in_columns(one);
            if (instructions.empty() && !comment.empty()) {
                pad(text, comment_column);
                text.append(" # ").append(comment);
            }
            file_.listing.add(std::move(text), line_);
        }
    }

    std::string spell(const Operation& operation) const {
        std::string text;
        std::string_view rest = operation.opcode->syntax;
        for (std::size_t open = rest.find('{'); open != std::string_view::npos; open = rest.find('{')) {
            const std::size_t close = rest.find('}');
            text.append(rest.substr(0, open)) +=
                isa_.operand(rest.substr(open + 1, close - open - 1), operation, spelling_);
            rest.remove_prefix(close + 1);
        }
        return text.append(rest);
    }

    /// The variable that an operation sets, spills or reloads. Temporaries are not worth a comment.
    std::string_view subject_of(const Operation& operation) const {
        const ValueId value = operation.r.value;
        if (!value || function_.is_constant(value) || function_.values[value].name == "t") return "";
        return function_.values[value].name;
    }

    void write_call(const Call& call) {
        if (call.callee) return write(isa_.call(file_.module.functions[call.callee].native.symbol, std::nullopt));
        const auto is_real = [&](Register argument) {
            return function_.class_of(argument.value) == RegisterClass::real;
        };
        const int reals = static_cast<int>(std::ranges::count_if(call.arguments, is_real));
        write(isa_.call(file_.module.imports[call.import.index].name,
                        call.may_be_variadic ? std::optional(reals) : std::nullopt));
    }

    void write_block(BlockId id, BlockId next) {
        if (starts_busy_loop_[id] && !isa_.loop_alignment.empty()) directive(std::string(isa_.loop_alignment));
        if (is_target_[id]) file_.listing.add(label(id) + ":");
        if (frames_) describe_frame(frames_->at_start_of(id));
        for (const FramedInstruction& one : function_[id].instructions) {
            move_to(one.position);
            if (const Call* call = as<Call>(one)) write_call(*call);
            const Operation* operation = as<Operation>(one);
            if (!operation) continue;
            write(spell(*operation), one.comment ? one.comment : subject_of(*operation));
            if (frames_) describe_frame(frames_->after(*operation));
        }
        write_terminator(function_[id].terminator, next);
    }

    void write_terminator(const Terminator& end, BlockId next) {
        const Jump* falls = as<Jump>(end);
        if (falls && falls->edge.target == next) return;
        move_to(end.position);
        match(
            end.node, [&](const Jump& jump) { write_jump(jump.edge); },
            [&](const Branch& branch) { write_branch(branch, next); }, [&](const Return&) { write("ret"); },
            [&](const TailCall& call) {
                write(isa_.jump(file_.module.functions[call.callee].native.symbol, Reach::long_jump));
            },
            [](const JumpTable&) {},  // The verifier allows it on TM alone.
            [&](const Halt& halt) {
                if (!halt.fault) return;
                const std::string_view word = runtime::fault_words[static_cast<std::size_t>(*halt.fault)];
                write(isa_.call_with_line(fmt::format("{}{}", hosted::fault_prefix, word), end.position.line));
            });
    }

    void write_jump(const Edge& edge) { write(isa_.jump(label(edge.target), edge.reach)); }

    /// If neither target comes next, the rarer one takes a jump too.
    void write_branch(Branch branch, BlockId next) {
        const bool neither_is_next = branch.taken.target != next && branch.otherwise.target != next;
        if (branch.taken.target == next || (neither_is_next && branch.otherwise.frequency > branch.taken.frequency))
            invert(branch);
        write(isa_.branch(branch.condition, label(branch.taken.target), branch.taken.reach, spelling_));
        if (neither_is_next) write_jump(branch.otherwise);
    }

    AssemblyFile& file_;
    const Isa& isa_;
    FunctionId id_;
    const Framed::Function& function_;
    Spelling spelling_;
    IdVector<BlockId, std::string> labels_;
    IdVector<BlockId, bool> is_target_, starts_busy_loop_;
    std::optional<FrameDirectives> frames_;
    std::uint32_t line_ = 0;
};

void write_literals(AssemblyFile& file) {
    if (file.literals.empty()) return;
    file.listing.add("    .section .rodata");
    file.listing.add("    .balign 8");
    for (const Word bits : file.literals) file.listing.add(fmt::format("{}: .quad {}", literal_label(bits), bits));
}

}  // namespace

std::string Spelling::global(const Operation& operation) const {
    const std::string& symbol = module.globals[get<GlobalId>(operation.symbol)].name;
    return operation.d == 0 ? symbol : fmt::format("{}{:+}", symbol, operation.d);
}

std::string Spelling::literal(Word bits) const {
    literals.insert(bits);
    return literal_label(bits);
}

Assembly emit_assembly(Framed module, Context& context) {
    AssemblyFile file{module, {}, context.output.for_debugger};
    if (context.front_end.language) file.source_lines = split_lines(context.front_end.source.text);
    if (file.for_debugger) {
        file.listing.add("    .file 1 " + quoted_for_assembler(module.source_name));
        file.listing.add("    .file 2 \"<run time>\"");
    }
    file.listing.add("    .text");
    for (const FunctionId id : module.functions.ids()) FunctionWriter(file, id).run();
    file.listing.add("");
    for (Listing::Line& line : module.data.lines) file.listing.lines.push_back(std::move(line));
    write_literals(file);
    file.listing.add("    .section .note.GNU-stack,\"\",@progbits");
    return {std::move(file.listing)};
}

}  // namespace cminus::native
