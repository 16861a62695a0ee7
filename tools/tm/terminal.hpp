// Connects the console to a person: line editing and history where the build has libedit, and Ctrl-C.
#pragma once

#include "tm/console/console.hpp"

namespace cminus {

/// Empty unless standard input is a terminal, so that Ctrl-C ends a scripted run as it would any other program.
tm::Terminal connect_terminal();

}  // namespace cminus
