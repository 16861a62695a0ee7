#include "tools/lab/kinds.hpp"

#include <algorithm>
#include <sstream>

#include "support/text.hpp"
#include "tm/debug/symbols.hpp"
#include "tm/loader.hpp"

namespace cminus::lab {
namespace {

using tm::Opcode;

class Classifier {
public:
    explicit Classifier(const tm::Program& program) : program_(program), symbols_(program) {}

    Kind kind_of(std::size_t address) const {
        const auto& [opcode, r, s, t, d] = program_.code[address];
        const bool is_access = opcode == Opcode::LD || opcode == Opcode::ST;
        if (is_check(address) || prepares_upper_check(address)) return Kind::checks;
        if (serves_call(address)) return Kind::calls;
        if (tm::is_conditional_jump(opcode) || r == tm::pc_register) return Kind::jumps;
        if (is_access) return is_in_frame(address) ? Kind::spills : Kind::memory;
        if (opcode == Opcode::LDC) return Kind::constants;
        return opcode == Opcode::LDA && d == 0 ? Kind::moves : Kind::computing;
    }

private:
    const std::string& comment(std::size_t address) const { return program_.annotations[address].comment; }

    bool is_check(std::size_t address) const { return comment(address) == "check subscript"; }

    /// It takes the length from the subscript, for the check that follows.
    bool prepares_upper_check(std::size_t address) const {
        if (address + 1 == program_.code.size() || !is_check(address + 1)) return false;
        const tm::Instruction &one = program_.code[address], &check = program_.code[address + 1];
        const bool subtracts = one.opcode == Opcode::SUB || one.opcode == Opcode::LDA;
        return subtracts && check.opcode != Opcode::JLT && one.r == check.r;
    }

    bool serves_call(std::size_t address) const {
        constexpr std::array comments{"return address", "pass argument", "save fp", "push frame", "pop frame"};
        return program_.annotations[address].transfer != tm::Transfer::none ||
               std::ranges::count(comments, comment(address)) > 0;
    }

    /// Whether a load or a store is of a single word in its function's frame, and not of an array there.
    bool is_in_frame(std::size_t address) const {
        const tm::Function* function = symbols_.function_at(static_cast<Word>(address));
        if (!function) return false;
        const tm::Instruction& access = program_.code[address];
        const std::vector<tm::FrameSlot>& slots = function->frame.slots;
        if (!function->frame.on_stack) {
            const Word word = static_cast<Word>(address) + 1 + access.d;
            const auto is_that_word = [&](const tm::FrameSlot& slot) { return slot.words == 1 && slot.offset == word; };
            return access.s == tm::pc_register && std::ranges::any_of(slots, is_that_word);
        }
        const auto is_that_array = [&](const tm::FrameSlot& slot) {
            return slot.words > 1 && comment(address).ends_with(' ' + slot.name);
        };
        return program_.stack && access.s == program_.stack->pointer && std::ranges::none_of(slots, is_that_array);
    }

    const tm::Program& program_;
    tm::Symbols symbols_;
};

}  // namespace

StepsByKind count_kinds(const std::string& code, std::string_view listing) {
    const tm::Program program = tm::load(code).program;
    const Classifier classifier(program);
    StepsByKind steps{};
    for (const std::string_view line : split_lines(listing)) {
        // Only an instruction that ran starts like `1200  3.5%  17:`.
        std::istringstream fields{std::string(line)};
        std::uint64_t runs = 0;
        std::string share;
        std::size_t address = 0;
        fields >> runs >> share >> address;
        if (fields && share.ends_with('%') && address < program.code.size())
            steps[static_cast<std::size_t>(classifier.kind_of(address))] += runs;
    }
    return steps;
}

}  // namespace cminus::lab
