// The analyses of each stage, as tables for the page.
#pragma once

#include <set>
#include <string>

#include "driver/report/page_texts.hpp"
#include "driver/show/analyses.hpp"

namespace cminus {

/// A small program has every analysis at every stage. A large one has each only at the first stage that it applies to,
/// and only there does an analysis come with its rounds.
class StageAnalyses {
public:
    /// `function` is empty for all.
    StageAnalyses(std::string function, PageTexts& texts) : function_(std::move(function)), texts_(texts) {}

    /// `parts_of` each analysis that applies, or null if it is left out.
    PageData of(const AnyIr& ir, const Target& target, std::size_t lines);

    /// Pairs of numbers: a function's name, and its tables as JSON. Null if they are too large.
    PageData parts_of(const show::Analysis& analysis, const AnyIr& ir, const show::Options& options);

    static PageData catalogue();

private:
    std::string function_;
    PageTexts& texts_;
    std::set<std::string_view> shown_;
    std::set<std::uint32_t> counted_;
    std::size_t bytes_ = 0;
};

}  // namespace cminus
