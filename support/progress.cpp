#include "support/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include "support/terminal.hpp"

namespace cminus {

Progress::Progress(std::string label, std::size_t total)
    : label_(std::move(label)), total_(total), visible_(total > 0 && is_terminal(STDERR_FILENO)) {
    draw();
}

Progress::~Progress() { erase(); }

void Progress::advance(std::size_t count) {
    const std::scoped_lock lock(mutex_);
    done_ = std::min(total_, done_ + count);
    if (std::chrono::steady_clock::now() - last_drawn_ > std::chrono::milliseconds(50)) draw();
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

void Progress::erase() const {
    if (visible_) std::fputs("\r\x1b[K", stderr);
}

}  // namespace cminus
