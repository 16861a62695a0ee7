// Takes one submission from its archive to its grade: unpacks it, builds it, and tries it on each question.
#pragma once

#include <atomic>
#include <filesystem>

#include "support/progress.hpp"
#include "tools/grade/marks.hpp"
#include "tools/grade/submission.hpp"

namespace cminus::grade {

struct Examiner {
    const Settings& settings;
    const Rubric& rubric;
    const Sandbox& sandbox;
    std::filesystem::path suite;  ///< What `{suite}` stands for.
    std::filesystem::path store;  ///< Has a folder for each student, with their memo and their build.
    bool fresh = false;           ///< Whether to redo even what has not changed.
    std::atomic<std::size_t> tests_run = 0, tests_recalled = 0;

    /// The student's questions, each with its recipe and no attempt yet. Throws `UsageError` if a recipe is incomplete.
    Grade blank_grade(const std::string& student) const;

    /// Thread-safe. Whatever is wrong with the submission goes into the grade. It advances once for each mark.
    void examine(const Submission& submission, Grade& grade, Progress& progress);
};

}  // namespace cminus::grade
