// The analyses that `--show` and the report can show. Each is found by the code that the passes use.
#pragma once

#include <span>
#include <stdexcept>

#include "driver/show/view.hpp"
#include "passes/targets/targets.hpp"

namespace cminus::show {

struct Options {
    std::string function;  ///< Empty for all.
    bool steps = false;
    bool drawn = false;  ///< Whether the pictures are wanted.
    int registers = 0;   ///< For colouring the variables of `tac`; 0 for as many as the machine has.
    /// The answers of most analyses can grow with the square of a function's size.
    std::size_t most_work = 4'000'000;
    const Target* target = &default_target();  ///< Whose instructions the sizes count.
};

struct TooLarge : std::runtime_error {
    TooLarge() : std::runtime_error("the answer is too large to show") {}
};

class Subject;

struct Analysis {
    std::string_view name, summary;
    std::vector<std::string_view> types;  ///< That it applies to, as `AnyIr` names them.
    View (*find)(Subject&);

    bool applies_to(std::string_view type) const { return std::ranges::count(types, type) > 0; }
};

std::span<const Analysis> all_analyses();

/// Throws `UsageError`, with a suggestion, if there is none.
const Analysis& analysis_named(std::string_view name);

/// It must apply to the IR. Throws `TooLarge`.
View analyse(const Analysis& analysis, const AnyIr& ir, const Options& options);

}  // namespace cminus::show
