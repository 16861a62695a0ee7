// Holds a student's processes to the limits on memory, processes and disk, by looking at them as they run.
//
// The system's own limits cannot do that. They count each process alone, they count memory that Java reserves and never
// touches, and the one on processes does not bind root.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <filesystem>
#include <string>

#include "tools/grade/settings.hpp"

namespace cminus::grade {

class Watch {
public:
    /// `folder` holds all that the processes can write.
    Watch(const Limits& limits, std::filesystem::path folder);

    /// The limit that the process and its descendants have passed, such as "512 MB of memory", or nothing.
    std::string limit_passed(pid_t leader);

private:
    using Clock = std::chrono::steady_clock;

    const Limits& limits_;
    std::filesystem::path folder_;
    pid_t leader_ = 0;
    Clock::time_point next_look_, next_look_at_disk_;
};

}  // namespace cminus::grade
