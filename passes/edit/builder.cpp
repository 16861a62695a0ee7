#include "passes/edit/builder.hpp"

#include "ir/tac/evaluate.hpp"

namespace cminus::ssa {

Operand Builder::compute(Arithmetic op, const Operand& left, const Operand& right) {
    using enum Arithmetic;
    const std::optional<Word> a = constant_of(left), b = constant_of(right);
    if (a && b) {
        if (const std::optional<Word> known = evaluate(op, function_.integer, *a, *b)) return Integer{*known};
    }
    if (a && (op == add || op == mul)) return compute(op, right, left);
    if (b && op == sub) return compute(add, left, Integer{runtime::subtract(0, *b, function_.word_bits())});
    if ((op == add && b == 0) || (op == mul && b == 1)) return left;
    if ((op == mul && b == 0) || (op == sub && left == right)) return Integer{0};

    const ValueId result = function_.add_temporary(function_.type_of(left));
    built_.push_back({result, Binary{op, left, right}, position_});
    return result;
}

void Builder::append_to(std::vector<Instruction>& instructions) {
    std::ranges::move(built_, std::back_inserter(instructions));
    built_.clear();
}

std::vector<Instruction>& Insertions::before(BlockId block, std::size_t index) {
    return waiting_.emplace_back(Insertion{block, index}).instructions;
}

bool Insertions::apply(Function& function) {
    for (auto next = waiting_.begin(); next != waiting_.end();) {
        const BlockId block = next->block;
        std::vector<Instruction> old = std::exchange(function[block].instructions, {});
        const auto out = std::back_inserter(function[block].instructions);
        for (std::size_t index = 0; index <= old.size(); ++index) {
            for (; next != waiting_.end() && next->block == block && next->index == index; ++next) {
                std::ranges::move(next->instructions, out);
            }
            if (index < old.size()) function[block].instructions.push_back(std::move(old[index]));
        }
    }
    return !std::exchange(waiting_, {}).empty();
}

}  // namespace cminus::ssa
