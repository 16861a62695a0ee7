// Tells whether two programs fail for the same reason, as far as that can be seen from outside the compiler. The fuzzer
// groups its failures by it, and the reducer keeps it.
#pragma once

#include <set>
#include <string>
#include <string_view>

#include "tools/fuzz/sandbox.hpp"

namespace cminus::fuzz {

using Vocabulary = std::set<std::string, std::less<>>;

/// Every name and keyword in a program's text, but not the words of its comments.
Vocabulary vocabulary_of(std::string_view source);

struct Cause {
    std::string kind;     ///< Such as "wrong behaviour from the compiler: a wrong value".
    std::string message;  ///< What the compiler said, if anything.
    std::string gist;     ///< That message without the numbers and names that differ from program to program.

    Cause() = default;
    Cause(const Notes& notes, const Vocabulary& of_program);

    bool operator==(const Cause& other) const { return kind == other.kind && gist == other.gist; }
    std::string text() const { return message.empty() ? kind : kind + ": " + message; }
};

/// The line that says most: the first to speak of an error or an exception, or else nothing.
std::string first_complaint(std::string_view said);

/// How a run of someone else's code went wrong.
struct Symptom {
    std::string kind;      ///< Such as "a wrong value".
    std::string instance;  ///< Such as "0 for 1".
};

/// `ending` says how the run ended, if not as it should have: "a memory fault".
Symptom symptom_of(std::string_view expected, std::string_view output, const std::string& ending);

/// The verdict and the culprit: "refusal by the compiler".
std::string headline_of(const Notes& notes);

}  // namespace cminus::fuzz
