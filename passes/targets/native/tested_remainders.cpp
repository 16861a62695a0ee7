#include "passes/targets/native/tested_remainders.hpp"

namespace cminus::native {

TestedRemainders::TestedRemainders(const tac::Function& function)
    : word_bits_(function.word_bits()), uses_(function.values.size()) {
    const auto note = [&](const auto& user, const auto* test) {
        const bool asks_if_equal = test && (test->relation == tac::Relation::eq || test->relation == tac::Relation::ne);
        const Word constant = asks_if_equal ? tac::constant_of(test->right).value_or(-1) : -1;
        for_each_used_value(user, [&](ValueId value) {
            uses_[value].against_zero |= constant == 0;
            uses_[value].against_positive |= constant > 0;
            uses_[value].otherwise |= constant < 0;
        });
    };
    for (const BlockId id : function.order) {
        const tac::Block& block = function[id];
        for (const tac::Instruction& each : block.instructions) note(each, get_if<tac::Compare>(&each.operation));
        note(block.terminator, get_if<tac::Branch>(&block.terminator));
    }
}

std::optional<Word> TestedRemainders::mask_for(ValueId result, Word divisor) const {
    const bool is_power_of_two = divisor > 0 && (divisor & (divisor - 1)) == 0;
    if (!result || !is_power_of_two) return std::nullopt;
    const Uses uses = uses_[result];
    if (uses.otherwise || uses.against_zero == uses.against_positive) return std::nullopt;
    return uses.against_zero ? divisor - 1 : runtime::smallest_word(word_bits_) + (divisor - 1);
}

}  // namespace cminus::native
