#include "runtime/input.hpp"

#include <unistd.h>

#include <array>
#include <cstdio>

#include "runtime/host.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace cminus::runtime {
namespace {

bool separates_items(int c) {
    constexpr int control_z = 0x1A;
    return c == ' ' || (c >= '\t' && c <= '\r') || c == control_z;
}

}  // namespace

Input::Input(std::string text) : buffer_(std::move(text)), exhausted_(true) {}

bool Input::read_more() {
    if (more_may_come_) throw InputWanted{};
    if (exhausted_) return false;
    std::fflush(stdout);
    std::array<char, 1 << 16> chunk;
    const std::size_t count = read_some(STDIN_FILENO, chunk, "standard input");
    exhausted_ = count == 0;
    if (!exhausted_) buffer_.append(chunk.data(), count);
    return !exhausted_;
}

void Input::decode_start() {
    started_ = true;
    if (buffer_.empty()) read_more();
    if (has_wide_mark(buffer_)) {
        while (read_more()) continue;
        buffer_ = decode_text(std::move(buffer_));
    } else if (buffer_.starts_with("\xEF\xBB\xBF")) {
        at_ = 3;
    }
}

int Input::refill_and_peek() {
    if (!started_) decode_start();
    if (at_ == buffer_.size()) {
        buffer_.clear();
        at_ = 0;
        if (!read_more()) return end;
    }
    return static_cast<unsigned char>(buffer_[at_]);
}

int Input::get() {
    const int c = peek();
    if (c != end) ++at_;
    return c;
}

int Input::get_raw() {
    started_ = true;
    return get();
}

void Input::skip_white_space() {
    while (separates_items(peek())) ++at_;
}

std::string Input::word() {
    skip_white_space();
    std::string text;
    while (text.size() < longest_item && peek() != end && !separates_items(peek())) text += buffer_[at_++];
    return text;
}

std::optional<std::string> Input::line() {
    if (peek() == end) return std::nullopt;
    std::string text;
    for (int c = get(); c != end && c != '\n'; c = get()) {
        if (c != '\r' && text.size() < longest_item) text += static_cast<char>(c);
    }
    return text;
}

}  // namespace cminus::runtime
