// What the compiler does for an outside pass besides starting it: it runs the passes that it needs first, and settles
// the calling convention for an allocator.
#pragma once

#include "driver/compile.hpp"

namespace cminus {

/// A pass tells what it needs only once it has been started. So `run_external` throws this, unless the step says that
/// it has its prerequisites.
struct PrerequisitesWanted : PassFailure {
    PrerequisitesWanted(const Step& step, std::vector<std::string> wanted)
        : PassFailure(step, "needs other passes first"), name(step.name), passes(std::move(wanted)) {}

    std::string name;
    std::vector<std::string> passes;
};

/// Rehearses a compilation as far as its outside passes, with no observers, and puts in what those ask for.
Pipeline with_outside_prerequisites(const Compilation& start, Pipeline pipeline, const CompileOptions& options);

/// What an outside allocator is given: laid-out code in the type that can hold moves and spills. Only the operands that
/// the standard convention places have their registers.
AnyIr precoloured(const AnyIr& laid_out);

}  // namespace cminus
