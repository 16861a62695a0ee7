// What the host keeps for a running program, and shares with the C functions that the program calls.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "runtime/arithmetic.hpp"
#include "runtime/input.hpp"
#include "runtime/timers.hpp"

namespace cminus::runtime {

/// Read-only strings. A string's address is its index, and its bytes never move.
class StringMemory {
public:
    Word add(std::string text);
    bool contains(Word address) const { return address >= 0 && address < std::ssize(strings_); }
    /// Throws `Fault` if there is no such string.
    const std::string& at(Word address) const;
    /// The address of a string that C handed back: its own if it is one of ours, else that of a copy.
    Word adopt(const char* text);

private:
    std::deque<std::string> strings_;
    std::unordered_map<const char*, Word> addresses_;
    std::unordered_map<std::string_view, Word> copies_;  ///< So that a loop of calls does not grow the memory.
};

/// The `rand` of the GNU C library. It is spelled out so that each run has its own state, on every system.
class RandomNumbers {
public:
    RandomNumbers() { seed(1); }
    void seed(std::uint32_t value);
    Word next();

private:
    std::array<std::uint32_t, 31> recent_{};
    std::size_t oldest_ = 0;
};

struct World {
    Input input;
    /// Without it, output goes to C's `stdout`, whose buffer linked libraries share.
    std::optional<std::string> captured_output;
    bool mid_line = false;
    StringMemory strings;
    RandomNumbers random;
    Timers timers;

    /// Throws `FileError`, so that a program whose output is being lost does not run on.
    void write(std::string_view text);
};

}  // namespace cminus::runtime
