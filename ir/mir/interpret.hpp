// Runs `mir` at any of its stages.
#pragma once

#include "ir/mir/mir.hpp"
#include "tm/host.hpp"

namespace cminus::mir {

tm::Outcome interpret(const Module& module, tm::Host& host, const tm::RunOptions& options);

}  // namespace cminus::mir
