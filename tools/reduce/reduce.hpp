// Shrinks a program and its input for as long as they stay interesting: greedy search over the edits of edits.hpp,
// round after round until none of them helps.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "tools/reduce/words.hpp"

namespace cminus::reduce {

struct Candidate {
    Words program;
    Words input;  ///< Its words are separated by white space.
};

/// Must hold only of programs that are valid.
using Interesting = std::function<bool(const Candidate&)>;

/// Lets the search replace an expression by its value.
struct Evaluator {
    std::string printer;                                     ///< The language's word for printing a number.
    std::function<std::string(const Candidate&)> output_of;  ///< Empty for a program that is not valid.
};

Candidate shrink(Candidate start, const Interesting& interesting, const std::optional<Evaluator>& evaluator = {});

/// One round of removing statements, and nothing finer.
Candidate drop_what_is_unrelated(Candidate start, const Interesting& interesting);

}  // namespace cminus::reduce
