// Turns a student's attempts into marks.
//
// A test that asks for a refusal or a fault cannot be marked alone: a compiler that refuses everything would pass the
// one, and code that always crashes the other. So each sign is weighed against what the same command did with the
// valid programs.
#pragma once

#include <string>
#include <vector>

#include "tools/grade/attempt.hpp"

namespace cminus::grade {

struct Mark {
    const Question* question = nullptr;
    Recipe recipe;
    Attempt attempt;
    std::string failure;  ///< Empty if it passed.

    bool passed() const { return failure.empty(); }
    double score() const { return passed() ? question->points : 0; }
};

struct Grade {
    std::string student;
    std::string problem;  ///< Why tests were not run, if some were not.
    std::string build_log;
    std::vector<Mark> marks;  ///< For the questions that this student takes, in the rubric's order.

    double score() const;
    double max_score() const;
};

/// Sets the failure of each mark, from all of their attempts.
void settle_marks(std::vector<Mark>& marks, const Signs& refusal);

/// With at most two decimals.
std::string format_points(double points);

}  // namespace cminus::grade
