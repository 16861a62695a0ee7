// What each word of a function's frame is for, for the debugger and for `--show=frames`.
#pragma once

#include "ir/mir/mir.hpp"
#include "tm/program.hpp"

namespace cminus::tmir {

/// The slots must have their places.
tm::FrameLayout describe_frame(const mir::ModuleData& module, const mir::FunctionData& function);

}  // namespace cminus::tmir
