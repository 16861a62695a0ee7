// What the threaded engine's translator and its handlers agree on.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "tm/engines/threaded/patterns.hpp"

// A `State` is eleven values, and x86-64 passes six arguments in registers. Clang has a convention that passes them
// all; GCC can pin the rest to registers. Anywhere else they are ordinary arguments.
#if defined(__x86_64__) && !defined(__clang__)
#define CMINUS_PINNED
#endif

namespace cminus::tm::threaded {

/// Its real type is private to the handlers.
using AnyHandler = void (*)();

/// One for each instruction. A handler that runs several reads the slots after its own, and those keep their own
/// handlers, so a jump may land anywhere. `Unsigned` has the machine's word size.
template <class Unsigned>
struct Slot {
    AnyHandler handler;
    const Slot* target;         ///< For a computed jump, the slot of address 0.
    AnyHandler target_handler;  ///< A copy, so that a jump need not wait for one load to start the next.
    Unsigned d;                 ///< For a jump to a fixed address, how many instructions it skips.
    Unsigned low, span;         ///< A branch is taken if `value - low <= span`, which can express all six conditions.
    std::uint32_t next;         ///< The address after this one.
    std::uint32_t limit;        ///< The size of the program.
    Opcode opcode;
    std::uint8_t r, s, t;
};

/// Everything that the handlers keep in the processor's registers.
template <class Unsigned>
struct State {
    std::array<Unsigned, register_count - 1> reg;
    const Slot<Unsigned>* slot;
    Unsigned* memory;
    std::uint64_t memory_size;
    /// The steps left, less those from here to the end of the code. Running straight on leaves it
    /// unchanged, so only a taken jump has to count. While it is not negative, no limit can be passed before the next.
    std::int64_t fuel;
};

struct Family {
    Pattern pattern;
    AnyHandler (*handler)(std::size_t index);  ///< By `Pattern::index_of`.
};

template <class Unsigned>
struct Handlers {
    std::span<const Family> families;
    AnyHandler leave;
    AnyHandler calculate;           ///< For floats and remainders: it looks its registers up as it runs.
    AnyHandler calculate_double;    ///< The same, where floats have 64 bits.
    void (*run)(State<Unsigned>&);  ///< Overwrites the pinned registers, against the calling convention.
};

Handlers<std::uint32_t> handlers32();
Handlers<std::uint64_t> handlers64();

}  // namespace cminus::tm::threaded
