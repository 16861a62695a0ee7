// Turns a whole program into x86-64 code.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "tm/engines/engine.hpp"
#include "tm/engines/jit/facts.hpp"

namespace cminus::tm::jit {

/// What goes into the generated code and comes back out.
struct Context {
    Word* registers;  ///< The pc is only written.
    void* memory;
    std::int64_t fuel;  ///< Goes down by one a step. With a limit, the code leaves soon after it turns negative.
    bool missed;        ///< It left because a computed jump went to an address that is not open.
};

struct Entry {
    const void* code = nullptr;
    std::int64_t unpaid = 0;  ///< The code here takes this many steps to have been run but not yet taken off the fuel.
};

struct Translation {
    void (*run)(Context*, const void* code) = nullptr;
    std::vector<Entry> entries;  ///< For each block that has facts.
};

/// Enough room for the code and its tables.
std::size_t translation_bytes(std::size_t instructions);

Translation translate(std::span<const Decoded> ops, const Blocks& blocks, const Limits& limits, Counting counting,
                      std::span<std::byte> buffer);

}  // namespace cminus::tm::jit
