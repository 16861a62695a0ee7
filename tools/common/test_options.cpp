#include "tools/common/test_options.hpp"

#include <algorithm>
#include <iterator>

namespace cminus {

TestOptions::TestOptions(const std::vector<std::string>& words) {
    for (const std::string& word : words) {
        const bool is_option = word.size() > 1 && word[0] == '-';
        if (options_.empty() || (is_option && options_.back()[0] != "--")) options_.emplace_back();
        options_.back().push_back(word);
    }
}

bool TestOptions::is_named(const Option& option, Names names) {
    const std::string_view own = std::string_view(option[0]).substr(0, option[0].find('='));
    return std::ranges::any_of(names, [&](std::string_view name) {
        return name.ends_with('*') ? own.starts_with(name.substr(0, name.size() - 1)) : own == name;
    });
}

bool TestOptions::has(Names names) const { return !only(names).options_.empty(); }

TestOptions TestOptions::filtered(Names names, bool keep_named) const {
    TestOptions kept;
    std::ranges::copy_if(options_, std::back_inserter(kept.options_),
                         [&](const Option& option) { return is_named(option, names) == keep_named; });
    return kept;
}

TestOptions TestOptions::with(const std::vector<std::string>& words) const {
    TestOptions more = *this;
    std::ranges::copy(TestOptions(words).options_, std::back_inserter(more.options_));
    return more;
}

std::vector<std::string> TestOptions::words() const {
    std::vector<std::string> words;
    for (const TestOptions& part : {without({"--"}), only({"--"})}) {
        for (const Option& option : part.options_) words.insert(words.end(), option.begin(), option.end());
    }
    return words;
}

}  // namespace cminus
