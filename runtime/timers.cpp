#include "runtime/timers.hpp"

#include <fmt/format.h>

namespace cminus::runtime {
namespace {

std::string spell(std::chrono::steady_clock::duration duration) {
    const std::chrono::hh_mm_ss time(std::chrono::duration_cast<std::chrono::microseconds>(duration));
    return fmt::format("{}H-{}M-{}S-{}us", time.hours().count(), time.minutes().count(), time.seconds().count(),
                       time.subseconds().count());
}

}  // namespace

void Timers::start(Word line) {
    start_line_ = line;
    started_ = Clock::now();
}

void Timers::stop(Word line) { stretches_[{start_line_, line}] += Clock::now() - started_; }

std::string Timers::report() const {
    if (stretches_.empty()) return "";
    std::string text;
    Clock::duration total{};
    for (const auto& [lines, duration] : stretches_) {
        text += fmt::format("Timer@{:04}-{:04}: {}\n", lines.first, lines.second, spell(duration));
        total += duration;
    }
    return text + "TOTAL: " + spell(total) + '\n';
}

}  // namespace cminus::runtime
