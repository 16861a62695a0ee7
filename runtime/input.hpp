// A program's input. It has its own buffer so that it knows when it is about to wait, and can first flush the output
// that the other side may be waiting for. Reading throws `FileError` if the system does.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace cminus::runtime {

class Input {
public:
    static constexpr int end = -1;
    /// Endless input without a separator must not take endless memory.
    static constexpr std::size_t longest_item = 1 << 16;

    /// Standard input.
    Input() = default;
    explicit Input(std::string text);

    void expect_more() { more_may_come_ = true; }

    /// The next byte, or `end`.
    int get();
    /// The same, but it is left to be read again.
    int peek() {
        return started_ && at_ < buffer_.size() ? static_cast<unsigned char>(buffer_[at_]) : refill_and_peek();
    }
    /// The same, but input that is first read in this way is never taken for text with a byte-order mark.
    int get_raw();
    void skip_white_space();
    /// Up to the next white space; empty at the end of the input.
    std::string word();
    std::optional<std::string> line();

private:
    int refill_and_peek();
    bool read_more();
    void decode_start();

    std::string buffer_;
    std::size_t at_ = 0;
    bool exhausted_ = false, started_ = false, more_may_come_ = false;
};

}  // namespace cminus::runtime
