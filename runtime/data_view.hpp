// A stretch of a running program's data memory. A 32-bit machine keeps its words in 32 bits, and the interpreters keep
// theirs in 64, whatever the machine.
#pragma once

#include <cstdint>
#include <span>

#include "runtime/arithmetic.hpp"

namespace cminus::runtime {

class DataView {
public:
    DataView() = default;
    DataView(std::span<Word> words) : wide_(words) {}
    DataView(std::span<std::int32_t> words) : narrow_(words) {}

    Word size() const { return std::ssize(wide_) + std::ssize(narrow_); }

    /// These three must stay inside the view.
    Word load(Word index) const { return narrow_.empty() ? wide_[index] : narrow_[index]; }
    void store(Word index, Word value) const {
        if (narrow_.empty()) {
            wide_[index] = value;
        } else {
            narrow_[index] = static_cast<std::int32_t>(value);
        }
    }
    DataView part(Word first, Word count) const {
        return narrow_.empty() ? DataView(wide_.subspan(first, count)) : DataView(narrow_.subspan(first, count));
    }

    /// Empty if the words are kept in 32 bits.
    std::span<Word> wide_words() const { return wide_; }

private:
    // One of the two is empty.
    std::span<Word> wide_;
    std::span<std::int32_t> narrow_;
};

}  // namespace cminus::runtime
