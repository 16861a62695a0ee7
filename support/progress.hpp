// A progress bar on stderr. It is drawn only on a terminal. A log or a pipe gets a line now and then, if that is asked
// for.
#pragma once

#include <chrono>
#include <cstddef>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

namespace cminus {

/// Thread-safe. The bar is erased when this is destroyed.
class Progress {
public:
    using Interval = std::chrono::duration<double>;

    Progress(std::string label, std::size_t total, std::optional<Interval> between_logs = std::nullopt);
    ~Progress();

    void advance(std::size_t count = 1);
    /// Writes to stdout without tearing the bar.
    void print(std::string_view text);

private:
    void draw();
    void log();
    void erase() const;

    std::mutex mutex_;
    std::string label_;
    std::size_t total_;
    std::size_t done_ = 0;
    bool visible_;
    std::optional<Interval> between_logs_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now(), last_drawn_ = start_;
};

}  // namespace cminus
