// Shrinks a program and its input for as long as they stay interesting: greedy search over the edits of edits.hpp,
// round after round until none of them helps.
#pragma once

#include <functional>
#include <string>

#include "tools/reduce/words.hpp"

namespace cminus::reduce {

struct Candidate {
    Words program;
    Words input;  ///< Its words are separated by white space.
};

/// Must hold only of programs that are valid.
using Interesting = std::function<bool(const Candidate&)>;

Candidate shrink(Candidate start, const Interesting& interesting);

}  // namespace cminus::reduce
