// Keeps optimised code within the machine. Only the finished code tells its size, so the driver makes attempts: it
// compiles with an allowance (passes/budget.hpp), measures, and tries another. docs/reference/optimiser.md has the
// rules.
#pragma once

#include <exception>
#include <optional>

#include "driver/compile.hpp"

namespace cminus {

/// The attempt that was kept.
struct Plan {
    Pipeline steps;  ///< Those that were asked for, unless only another level would fit.
    Allowance allowance;
    std::string verdict;                ///< What a remark should say about fitting, if anything.
    std::optional<Compilation> result;  ///< None if no attempt was needed, or if a pass failed.
    std::exception_ptr failure;         ///< Of that pass.
};

/// The pipeline starts at the compilation's IR. No observer sees the attempts.
Plan make_plan(const Compilation& start, Pipeline pipeline, const CompileOptions& options);

/// Takes the compilation that the plan was made for through `steps`, which are the plan's or the first of them. They
/// run again only if someone is watching, or wants less than the whole.
void follow_plan(Plan& plan, std::span<const Step> steps, Compilation& compilation, const CompileOptions& options);

}  // namespace cminus
