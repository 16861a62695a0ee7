// Verdicts as text for people, and as JUnit XML for CI systems and graders' scripts.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "tools/common/golden_test.hpp"
#include "tools/golden/judge.hpp"

namespace cminus::golden {

/// What one compiler made of the tests, in their order.
struct Sheet {
    std::string name;
    std::string command;
    std::vector<Verdict> verdicts;

    std::size_t count(Result result) const;
};

std::string describe(const GoldenTest& test, const Verdict& verdict, bool colour);

/// A line for each sheet, such as "12 passed, 1 failed".
std::string totals(std::span<const Sheet> sheets);

/// One test suite for each sheet.
std::string junit_xml(std::span<const GoldenTest> tests, std::span<const Sheet> sheets);

}  // namespace cminus::golden
