// The data memory of an interpreter. `calloc` leaves its pages untouched until they are used, so a large one costs
// nothing.
#pragma once

#include <cstdlib>
#include <memory>
#include <new>
#include <span>

#include "runtime/arithmetic.hpp"

namespace cminus {

class ZeroedWords {
public:
    ZeroedWords() = default;
    explicit ZeroedWords(Word count) : words_(static_cast<Word*>(std::calloc(count, sizeof(Word)))), size_(count) {
        if (!words_) throw std::bad_alloc();
    }

    Word size() const { return size_; }
    std::span<Word> all() const { return {words_.get(), static_cast<std::size_t>(size_)}; }

private:
    struct Free {
        void operator()(Word* words) const { std::free(words); }
    };

    std::unique_ptr<Word, Free> words_;
    Word size_ = 0;
};

}  // namespace cminus
