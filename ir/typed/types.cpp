#include "ir/typed/types.hpp"

#include <algorithm>

namespace cminus::typed {

TypeId Types::array_of(TypeId element, Word length, bool unchecked) {
    const auto [place, added] = known_.try_emplace({element, length, unchecked}, void_type.index + 1 + arrays_.size());
    if (added) {
        const Word size = std::min(std::min(length, too_many_words) * words(element), too_many_words);
        arrays_.push_back({element, length, std::max(size, Word{1}), unchecked});
    }
    return place->second;
}

runtime::Scalar Types::scalar(TypeId type) const {
    while (is_array(type)) type = element(type);
    return static_cast<runtime::Scalar>(type.index);
}

std::vector<Word> Types::dimensions(TypeId type) const {
    std::vector<Word> lengths;
    for (; is_array(type); type = element(type)) lengths.push_back(length(type));
    return lengths;
}

std::string Types::text(TypeId type) const {
    constexpr const char* names[] = {"int", "bool", "char", "float", "string", "void"};
    std::string text = names[static_cast<int>(scalar(type))];
    for (; is_array(type); type = element(type)) {
        text += length(type) ? "[" + std::to_string(length(type)) + "]" : "[]";
        if (is_unchecked(type)) text += "(unchecked)";
    }
    return text;
}

}  // namespace cminus::typed
