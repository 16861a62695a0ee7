#pragma once

#include "ir/ssa/ssa.hpp"
#include "runtime/host.hpp"

namespace cminus::tac {

/// What a run did in one function.
struct FunctionTally {
    std::int64_t calls = 0;
    IdVector<BlockId, BranchCounts> branches;
};
using Tally = IdVector<FunctionId, FunctionTally>;

/// The module must verify. A step is one instruction or terminator. A `tally` must be empty, and is filled in.
runtime::Outcome interpret(const Module& module, runtime::Host& host, const runtime::RunOptions& options,
                           Tally* tally = nullptr);

}  // namespace cminus::tac

namespace cminus::ssa {

runtime::Outcome interpret(const Module& module, runtime::Host& host, const runtime::RunOptions& options);

}  // namespace cminus::ssa
