// A C compiler as a yardstick. C-Minus and SysY are C, once their few library functions are defined.
#pragma once

#include <string>

#include "tools/common/golden_test.hpp"

namespace cminus::lab {

/// It goes by the file's extension.
bool is_nearly_c(const GoldenTest& test);

/// Gives assembly. The command is a C compiler with its options, such as `gcc -O2`. Throws `FileError` if it cannot be
/// started.
OtherCompilation compile_as_c(const std::string& command, const GoldenTest& test, Seconds timeout);

}  // namespace cminus::lab
