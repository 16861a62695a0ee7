// What the instructor gets: the whole class at a glance, hidden tests included.
#pragma once

#include <span>
#include <string>

#include "tools/grade/marks.hpp"

namespace cminus::grade {

/// A row for each student, and after the totals a column for each test.
std::string grades_csv(const Rubric& rubric, std::span<const Grade> grades);

/// The students' scores, and the tests with those that fail most at the top.
std::string class_page(const Rubric& rubric, std::span<const Grade> grades);

}  // namespace cminus::grade
