#include "support/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include "support/terminal.hpp"

namespace cminus {

Progress::Progress(std::string label, std::size_t total, std::optional<Interval> between_logs)
    : label_(std::move(label)),
      total_(total),
      visible_(total > 0 && is_terminal(STDERR_FILENO)),
      between_logs_(between_logs) {
    draw();
}

Progress::~Progress() { erase(); }

void Progress::advance(std::size_t count) {
    const std::scoped_lock lock(mutex_);
    done_ = std::min(total_, done_ + count);
    const Interval waited = std::chrono::steady_clock::now() - last_drawn_;
    if (waited > std::chrono::milliseconds(50)) draw();
    if (!visible_ && done_ > 0 && between_logs_ && waited >= *between_logs_) log();
}

void Progress::print(std::string_view text) {
    const std::scoped_lock lock(mutex_);
    erase();
    fmt::print("{}", text);
    std::fflush(stdout);
    draw();
}

void Progress::draw() {
    if (!visible_) return;
    constexpr std::size_t width = 30;
    fmt::print(stderr, "\r{} [{:<{}}] {}/{}", label_, std::string(width * done_ / total_, '#'), width, done_, total_);
    last_drawn_ = std::chrono::steady_clock::now();
}

void Progress::log() {
    last_drawn_ = std::chrono::steady_clock::now();
    const Interval left = (last_drawn_ - start_) * (static_cast<double>(total_ - done_) / static_cast<double>(done_));
    fmt::print(stderr, "{}: {} of {}, about {:.0f} s left\n", label_, done_, total_, left.count());
}

void Progress::erase() const {
    if (visible_) std::fputs("\r\x1b[K", stderr);
}

}  // namespace cminus
