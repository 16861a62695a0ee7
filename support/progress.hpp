// A progress bar on stderr. It is drawn only on a terminal, so logs and pipes never see it.
#pragma once

#include <chrono>
#include <cstddef>
#include <mutex>
#include <string>
#include <string_view>

namespace cminus {

/// Thread-safe. The bar is erased when this is destroyed.
class Progress {
public:
    Progress(std::string label, std::size_t total);
    ~Progress();

    void advance(std::size_t count = 1);
    /// Writes to stdout without tearing the bar.
    void print(std::string_view text);

private:
    void draw();
    void erase() const;

    std::mutex mutex_;
    std::string label_;
    std::size_t total_;
    std::size_t done_ = 0;
    bool visible_;
    std::chrono::steady_clock::time_point last_drawn_;
};

}  // namespace cminus
