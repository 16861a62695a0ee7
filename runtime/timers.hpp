// The stretches of a run that a SysY program times, with `starttime()` and `stoptime()`.
#pragma once

#include <chrono>
#include <map>
#include <string>
#include <utility>

#include "runtime/arithmetic.hpp"

namespace cminus::runtime {

class Timers {
public:
    /// Both take the line of the call.
    void start(Word line);
    void stop(Word line);

    /// A line for each stretch and one for the total, as SysY's own library spells them. Empty if nothing was timed.
    std::string report() const;

private:
    using Clock = std::chrono::steady_clock;

    Word start_line_ = 0;
    Clock::time_point started_ = Clock::now();
    /// By first and last line. A stretch in a loop adds up, and so takes no more room.
    std::map<std::pair<Word, Word>, Clock::duration> stretches_;
};

}  // namespace cminus::runtime
