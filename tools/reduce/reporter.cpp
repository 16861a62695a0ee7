#include "tools/reduce/reporter.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>

#include "support/terminal.hpp"
#include "tools/common/markup.hpp"

namespace cminus::reduce {

Reporter::Reporter() : on_terminal_(is_terminal(STDERR_FILENO)) {}

Reporter::~Reporter() {
    if (on_terminal_) std::fputs("\r\x1b[K", stderr);
}

void Reporter::tried(std::size_t lines) {
    ++tries_;
    const Clock::time_point now = Clock::now();
    if (now < next_report_) return;
    next_report_ = now + std::chrono::milliseconds(on_terminal_ ? 100 : 5000);
    const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(now - start_).count();
    const std::string line =
        fmt::format("reducing: {} left, after {} in {} s", counted(lines, "line"), counted(tries_, "attempt"), seconds);
    std::fputs((on_terminal_ ? "\r" + line + "\x1b[K" : line + '\n').c_str(), stderr);
}

}  // namespace cminus::reduce
