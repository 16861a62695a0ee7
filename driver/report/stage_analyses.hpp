// The analyses of each stage, as text for the page.
#pragma once

#include <functional>
#include <nlohmann/json.hpp>
#include <set>
#include <string>

#include "ir/any.hpp"

namespace cminus {

/// A small program has every analysis at every stage. A large one has each only at the first stage that it applies to.
class StageAnalyses {
public:
    /// Gives a text its number in the page, and equal texts the same one.
    using Numbering = std::function<std::uint32_t(std::string)>;

    /// `function` is empty for all.
    StageAnalyses(std::string function, Numbering number_of)
        : function_(std::move(function)), number_of_(std::move(number_of)) {}

    /// For each analysis that applies, pairs of numbers: a function's name and its text. Null if it is left out.
    nlohmann::ordered_json of(const AnyIr& ir, std::size_t lines);

    static nlohmann::ordered_json catalogue();

private:
    std::string function_;
    Numbering number_of_;
    std::set<std::string_view> shown_;
    std::set<std::uint32_t> counted_;
    std::size_t bytes_ = 0;
};

}  // namespace cminus
