// One student's compiler, tried on one test.
#pragma once

#include <filesystem>
#include <string>

#include "tools/grade/rubric.hpp"
#include "tools/grade/sandbox.hpp"

namespace cminus::grade {

/// What happened, as far as one test can tell. marks.hpp weighs it against the student's other attempts.
struct Attempt {
    std::string failure;  ///< Why it has failed, whatever the others show. Empty if it has not.
    std::string remark;   ///< About one that has not failed.

    // The signs of a refusal that the compiler gave.
    bool bad_status = false;
    bool no_code = false;
    bool complained = false;

    // For the feedback, cut to a length that a page can show.
    std::string compiler_said;
    std::string code;
    std::string output;
    std::string run_said;
    std::string command;  ///< Repeats the test, on the files in the question's `feedback_folder`.
};

/// Below the student's folder of feedback.
std::filesystem::path feedback_folder(const Question& question);

/// What the compiler is told that the source is called. The test's own name might give the answer away.
std::string source_name(const Question& question);

/// A built submission, and where its tests are run.
struct Bench {
    const Settings& settings;
    const Sandbox& sandbox;
    std::filesystem::path project;
    std::filesystem::path files;  ///< Made afresh for each command.
    Watch& watch;
};

/// The recipe is complete, and is this student's for this question.
Attempt make_attempt(const Bench& bench, const Recipe& recipe, const Question& question);

/// Changes when the attempt might.
std::string fingerprint_of_attempt(const Settings& settings, const Recipe& recipe, const Question& question);

/// The start and the end of a long text.
std::string abridged(std::string_view text, std::size_t max_bytes = 16'000);

}  // namespace cminus::grade
