#include "passes/budget.hpp"

#include <algorithm>

namespace cminus {

bool Budget::grant(Copy copy) {
    if (copy.words <= 0) return true;
    if (copy.worth < allowance_.least_worth) {
        if (spare_words_spent_ + copy.words > allowance_.spare_words) return false;
        spare_words_spent_ += copy.words;
    }
    granted_.push_back(copy);
    return true;
}

Thrift Budget::thrift_of(const std::string& function) const {
    const auto found = allowance_.thrift.find(function);
    return found == allowance_.thrift.end() ? Thrift::none : found->second;
}

void Budget::note_inlined_into_itself(const std::string& function) {
    constexpr std::int64_t most_counted = 1 << 16;
    levels_per_frame_[function] = std::min(2 * levels_per_frame(function), most_counted);
}

std::int64_t Budget::levels_per_frame(const std::string& function) const {
    const auto found = levels_per_frame_.find(function);
    return found == levels_per_frame_.end() ? 1 : found->second;
}

}  // namespace cminus
