// The three things that can be done with one golden test: check it, record it, or try another compiler on it.
#pragma once

#include <cstdint>

#include "tools/common/golden_test.hpp"
#include "tools/common/other_compiler.hpp"

namespace cminus::golden {

enum class Result : std::uint8_t { passed, updated, skipped, failed };

struct Verdict {
    Result result = Result::passed;
    Complaint note;  ///< Its reason is empty after a plain pass.
    Seconds elapsed{0};
};

struct Judge {
    Seconds timeout;
    bool colour;
    std::string target;  ///< For `cminus --target`, or empty.
    Runner runner;       ///< For the code of other compilers.

    Verdict check(const GoldenTest& test) const;
    /// Refuses what cannot be right: an unexpected status, or a program whose behaviour a pass changes.
    Verdict record(const GoldenTest& test) const;
    /// Compares the program's output, and its status only if a course's `NAME.out` states one.
    Verdict check_with(const OtherCompiler& compiler, const GoldenTest& test) const;
};

}  // namespace cminus::golden
