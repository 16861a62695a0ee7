// Runs part of a test in a forked process, so that a compiler that crashes or hangs takes only that process with it.
#pragma once

#include <sys/types.h>

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "passes/language/front_end.hpp"
#include "support/process.hpp"

namespace cminus::fuzz {

/// Text of bounded length that may lie in shared memory.
class Note {
public:
    Note& operator=(std::string_view text);
    std::string str() const { return {text_.data(), size_}; }

private:
    std::size_t size_ = 0;
    std::array<char, 60'000> text_;
};

enum class Verdict : std::uint8_t {
    passed,
    unusable,  ///< The program is unspecified or runs too long on every input.
    rejected,  ///< The compiler took it for a wrong program.
    broken,    ///< A pass made invalid IR or threw.
    wrong,     ///< The program's behaviour changed.
    crashed,
    hung,
    impossible,  ///< A file or a program that the work needs is not to be had. `Sandbox` throws instead of giving this.
};

/// How far a program leans on what we add to its course's definition.
struct Liberties {
    FeatureSet extensions = ~FeatureSet();
    std::size_t order_dependences = SIZE_MAX;
};

/// The work writes here what it is about to try *before* it tries it, so the notes name the culprit if it dies.
struct Notes {
    Verdict verdict = Verdict::passed;
    std::uint64_t steps = 0;  ///< That the typed interpreter took.
    Liberties liberties;
    Note culprit, passes, input, detail, tally;
    Note output;  ///< What the program should print, on the first input.
    /// For someone else's compiler: the kind of thing that went wrong, this case of it, and the compiler's own words.
    Note symptom, instance, complaint;
};

/// Fork only while the process has one thread. Several sandboxes may be at work at once.
class Sandbox {
public:
    /// The limit is on processor time, so a busy machine raises no false alarm.
    Sandbox(const std::function<void(Notes&)>& work, Seconds limit);
    Sandbox(const Sandbox&) = delete;
    Sandbox& operator=(const Sandbox&) = delete;
    ~Sandbox();

    /// Waits for the work to end. A `FileError` in it is no fault of the compiler under test, and is thrown again here.
    const Notes& notes();

private:
    Notes* notes_ = nullptr;
    pid_t child_ = 0;
    int errors_ = -1;  ///< The child's standard error, which holds the message of a failed assertion.
};

}  // namespace cminus::fuzz
