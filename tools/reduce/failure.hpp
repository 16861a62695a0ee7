// What the reducer preserves: that the program is valid and specified, and fails in the same way with the same culprit.
#pragma once

#include <string>

#include "tools/fuzz/sandbox.hpp"
#include "tools/fuzz/trial.hpp"

namespace cminus::reduce {

struct Failure {
    fuzz::Verdict verdict = fuzz::Verdict::passed;
    std::string culprit;
    std::string description;
    std::uint64_t steps = 0;
    bool valid = false;  ///< Whether the front end took the program. It may crash on one that is not.

    bool is_failure() const { return verdict > fuzz::Verdict::unusable; }
    bool is_like(const Failure& other) const {
        return verdict == other.verdict && culprit == other.culprit && valid == other.valid;
    }
};

/// Compiles and runs it in a sandbox.
Failure find_failure(const fuzz::Trial& trial);

/// The trial with a program, an input and a pipeline that are as small as it can make them.
fuzz::Trial smallest_like(fuzz::Trial trial, const Failure& failure);

}  // namespace cminus::reduce
