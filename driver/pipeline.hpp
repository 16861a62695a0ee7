// A pipeline is a list of passes that takes a source file all the way to a target's code. Users and levels name only
// the passes that they care about; `make_pipeline` checks their order and puts in the rest.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "passes/table.hpp"

namespace cminus {

/// What stands before the program of an outside pass, and before that of an outside register allocator.
constexpr std::string_view exec_prefix = "exec:", exec_allocator_prefix = "exec-allocator:";

/// A parameter of each layout.
constexpr std::string_view registers_parameter = "registers";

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
    int rank = 0;                    ///< As in `Pass`.
    std::string_view output_type;    ///< Likewise.
    bool has_prerequisites = false;  ///< Whether those that an outside pass asks for have been put in.
    std::string last_function;       ///< If it is not empty, the functions after this one are left as they were.

    /// As `--dump-after` takes it: `fold`, then `fold.2`.
    std::string label() const;
    /// The command of an outside pass.
    std::string_view program() const { return std::string_view(name).substr(name.find(':') + 1); }
    bool is_outside_allocator() const { return name.starts_with(exec_allocator_prefix); }
    /// Whether a pipeline is whole only with it, or with one of its alternatives.
    bool runs_once() const { return pass ? pass->runs_once() : is_outside_allocator(); }
};

/// How far the input of a pipeline has come already.
struct Start {
    Start(IrKind its_kind = IrKind::source) : kind(its_kind), type(name_of(its_kind)) {}

    IrKind kind;
    std::string_view type;
    int rank = 0;  ///< For `mir`, that of the last required pass that it has been through.
};

using Pipeline = std::vector<Step>;

/// Both lists are separated by commas. A name in `passes` may have parameters (`inline:size=40`), be `exec:PROGRAM`, or
/// be a group or a level such as `O2`, which stands for its passes. A pipeline that starts at `tac`, `ssa` or `mir`
/// leaves out the passes before that. Throws `UsageError`.
Pipeline make_pipeline(std::string_view passes, std::string_view disabled = "", Start start = {},
                       const Target& target = default_target());

inline const Target& target_of(const Pipeline& pipeline) { return *pipeline.back().target; }

/// The steps that a list stands for, where its input comes from `before`. Nothing is put in. Throws `UsageError`.
Pipeline read_steps(std::string_view list, Start before, const Target& target);

/// Where a pipeline is once it has taken that step.
Start start_after(const Step& step);

/// Checks the order of the steps, and puts in the prerequisites and the conversions that they lack. Throws
/// `UsageError`.
Pipeline mend(Pipeline steps, IrKind start);

/// Reads `parameter=number`. Throws `UsageError` if the step has no such parameter, or the number will not do.
void set_parameter(Step& step, std::string_view setting);

/// The list that `make_pipeline` takes back.
std::string to_string(const Pipeline& pipeline);

/// The items of a list, without the white space around them.
std::vector<std::string_view> split_list(std::string_view list, char separator = ',');

Parameters default_parameters(const Pass& pass);

/// Throws `UsageError`, with a suggestion, if there is none.
const Pass& pass_named(std::string_view name, const Target& target = default_target());

}  // namespace cminus
