// What the reducer preserves: that the program is valid and specified, and fails in the same way with the same culprit.
// For someone else's compiler, also that it leans on nothing more that the course's definition leaves open.
#pragma once

#include <string>

#include "tools/fuzz/cause.hpp"
#include "tools/fuzz/sandbox.hpp"
#include "tools/fuzz/trial.hpp"

namespace cminus::reduce {

struct Failure {
    fuzz::Verdict verdict = fuzz::Verdict::passed;
    fuzz::Cause cause;
    std::string instance;  ///< Of a wrong output, the two values.
    fuzz::Liberties liberties;
    std::string description;
    std::uint64_t steps = 0;
    bool valid = false;  ///< Whether the front end took the program. It may crash on one that is not.

    bool is_failure() const { return verdict > fuzz::Verdict::unusable; }
    bool is_like(const Failure& other) const { return cause == other.cause && valid == other.valid; }
};

/// Compiles and runs it in a sandbox. The vocabulary is that of the program that is being reduced.
Failure find_failure(const fuzz::Trial& trial, const fuzz::Vocabulary& vocabulary);

/// What the typed interpreter makes of it.
struct Meaning {
    bool is_specified = false;
    std::string output;  ///< As far as it got.
};
Meaning meaning_of(const fuzz::Trial& trial);

}  // namespace cminus::reduce
