// Measures the code of a target other than TM. Its steps are the instructions that the whole process executes under
// QEMU, those of the C library included.
#pragma once

#include <string>
#include <vector>

#include "driver/toolchain/toolchain.hpp"
#include "tools/common/golden_test.hpp"

namespace cminus::lab {

/// Links the text and runs it on the test's input. As `tm --stats` does, it reports `steps:` and `size:` on standard
/// error. Thread-safe. Throws `FileError` if a program that it needs is missing.
CodeRun run_natively(const Toolchain& toolchain, const std::string& text, const GoldenTest& test, Seconds timeout);

}  // namespace cminus::lab
