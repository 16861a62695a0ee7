// Runs the code of a target other than TM. Its steps are the instructions that the whole process executes under QEMU,
// those of the C library included.
#pragma once

#include <string>
#include <vector>

#include "support/scratch_folder.hpp"
#include "tools/common/golden_test.hpp"
#include "tools/lab/experiment.hpp"

namespace cminus::lab {

/// Throws `FileError` if a program that it needs is missing.
class NativeProgram {
public:
    /// Links what the pipeline has made. Throws `InputError` if that fails.
    NativeProgram(const Pipeline& pipeline, const std::string& text);

    /// On this machine's own processor, and on the test's input.
    CodeRun run(const GoldenTest& test, Seconds timeout) const { return run_under({}, test, timeout); }
    /// Under QEMU. As `tm --stats` does, it reports `steps:` and `size:` on standard error.
    CodeRun run_counting(const GoldenTest& test, Seconds timeout) const;

private:
    CodeRun run_under(std::vector<std::string> command, const GoldenTest& test, Seconds timeout) const;

    ScratchFolder scratch_;
    std::ptrdiff_t size_;
    std::vector<std::string> emulator_;
    std::string path_;
};

/// Whether the pipeline's code needs no simulator and no emulator.
bool runs_on_this_machine(const Pipeline& pipeline);

}  // namespace cminus::lab
