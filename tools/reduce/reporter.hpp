// Shows on standard error how far a reduction has come, since one can take minutes.
#pragma once

#include <chrono>
#include <cstddef>

namespace cminus::reduce {

/// On a terminal it keeps one line up to date. Elsewhere it adds a line every few seconds.
class Reporter {
public:
    Reporter();
    Reporter(const Reporter&) = delete;
    Reporter& operator=(const Reporter&) = delete;
    ~Reporter();

    /// After each candidate, with the size of the best program so far.
    void tried(std::size_t lines);

private:
    using Clock = std::chrono::steady_clock;

    bool on_terminal_;
    std::size_t tries_ = 0;
    Clock::time_point start_ = Clock::now(), next_report_ = start_;
};

}  // namespace cminus::reduce
