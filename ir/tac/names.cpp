#include "ir/tac/names.hpp"

#include <algorithm>

namespace cminus::tac {
namespace {

/// `low` for `low.2`, so that a dump that is read back does not breed names like `low.2.1`.
std::string without_number(const std::string& name) {
    const std::size_t dot = name.find_last_not_of("0123456789");
    return name[dot] == '.' ? name.substr(0, dot) : name;
}

}  // namespace

bool is_name(std::string_view text) {
    return !text.empty() && starts_name(text.front()) && std::ranges::all_of(text, continues_name);
}

bool NameSpace::take(const std::string& name) {
    return !(outer_ && outer_->taken_.contains(name)) && taken_.insert(name).second;
}

std::string NameSpace::claim(std::string wanted) {
    std::ranges::replace_if(wanted, [](char c) { return !continues_name(c); }, '_');
    if (!is_name(wanted)) wanted.insert(wanted.begin(), '_');
    if (take(wanted)) return wanted;

    const std::string stem = without_number(wanted);
    std::size_t& number = last_number_[stem];
    do {
        wanted = stem + '.' + std::to_string(++number);
    } while (!take(wanted));
    return wanted;
}

}  // namespace cminus::tac
