// Data memory. Its pages come from the system zeroed and on first use, so a large memory costs only what is touched.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "runtime/data_view.hpp"

namespace cminus::tm {

class Memory {
public:
    /// Throws `std::bad_alloc`.
    Memory(Word size, int bits);
    ~Memory();
    Memory(const Memory&) = delete;
    Memory& operator=(const Memory&) = delete;

    Word size() const { return size_; }
    bool contains(Word address) const { return address >= 0 && address < size_; }

    /// Both need an address that the memory contains.
    Word load(Word address) const { return bits_ == 32 ? words<std::int32_t>()[address] : words<Word>()[address]; }
    void store(Word address, Word value) {
        if (bits_ == 32) {
            words<std::int32_t>()[address] = static_cast<std::int32_t>(value);
        } else {
            words<Word>()[address] = value;
        }
    }

    runtime::DataView view() const { return bits_ == 32 ? runtime::DataView(words<std::int32_t>()) : words<Word>(); }

    void clear();

    /// A hint that the program has about this many words of arrays at the low addresses.
    void expect_use(Word words);

    /// `Stored` must have the machine's word size.
    template <class Stored>
    std::span<Stored> words() const {
        return {static_cast<Stored*>(pages_), static_cast<std::size_t>(size_)};
    }

private:
    std::size_t bytes() const { return size_ * (bits_ / 8); }

    Word size_;
    int bits_;
    void* pages_;
};

}  // namespace cminus::tm
