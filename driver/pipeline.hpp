// A pipeline is a list of passes that takes a source file all the way to a target's code. Users and levels name only
// the passes that they care about; `make_pipeline` checks their order and puts in the rest.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "passes/table.hpp"

namespace cminus {

constexpr std::string_view exec_prefix = "exec:";

/// A parameter of the last pass. With 0, the pipeline has no size budget; naming `O3` sets that.
constexpr std::string_view fit_parameter = "fit";

/// One run of a pass.
struct Step {
    const Pass* pass = nullptr;  ///< Null for `exec:PROGRAM`.
    std::string name;
    IrKind input = IrKind::source, output = IrKind::source;
    Parameters parameters;
    int run = 1;                           ///< 2 for the pipeline's second step of this name.
    std::vector<std::string_view> groups;  ///< That it came from, the innermost first.
    const Target* target = &default_target();

    /// As `--dump-after` takes it: `fold`, then `fold.2`.
    std::string label() const;
};

using Pipeline = std::vector<Step>;

/// Both lists are separated by commas. A name in `passes` may have parameters (`inline:size=40`), be `exec:PROGRAM`, or
/// be a group or a level such as `O2`, which stands for its passes. A pipeline that starts at `tac` or `ssa`
/// leaves out the passes before those. Throws `UsageError`.
Pipeline make_pipeline(std::string_view passes, std::string_view disabled = "", IrKind start = IrKind::source,
                       const Target& target = default_target());

inline const Target& target_of(const Pipeline& pipeline) { return *pipeline.back().target; }

/// Puts that pass in the place of the pipeline's register allocator. Throws `UsageError` if it is none.
void choose_allocator(Pipeline& pipeline, std::string_view name);

/// Sets the layout's parameter `registers`. Throws `UsageError` if they are too few.
void limit_registers(Pipeline& pipeline, std::int64_t count);

/// The list that `make_pipeline` takes back.
std::string to_string(const Pipeline& pipeline);

/// The items of a list, without the white space around them.
std::vector<std::string_view> split_list(std::string_view list, char separator = ',');

Parameters default_parameters(const Pass& pass);

/// Throws `UsageError`, with a suggestion, if there is none.
const Pass& pass_named(std::string_view name, const Target& target = default_target());

}  // namespace cminus
