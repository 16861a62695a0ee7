// What the JIT knows about the registers: a range for each, which is a single value for a constant. This lets it
// divide by multiplying, and skip the check of an address that an earlier check has vouched for.
//
// The analysis follows only the jumps that it can see. A computed jump may land anywhere, so it goes straight to its
// target only if that is an *open* address, where nothing is assumed; any other entry is checked against the facts.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "tm/engines/decode.hpp"

namespace cminus::tm::jit {

struct Limits {
    int bits;
    Word memory_size;
    int real_bits;

    Range any() const { return {smallest_word(bits), largest_word(bits)}; }
};

/// The range of `no_base` is always zero.
using Facts = std::array<Range, register_count>;

inline std::optional<Word> constant_in(Range range) {
    return range.low == range.high ? std::optional(range.low) : std::nullopt;
}

Facts no_facts(const Limits& limits);
bool hold(const Facts& facts, const std::array<Word, register_count>& registers);

/// The values of a base register for which the displacement `d` is inside data memory; empty if `d` is huge.
std::optional<Range> valid_bases(Word d, const Limits& limits);

/// Whether an access with a base register is inside data memory for some, or for all, of the base's values.
bool can_succeed(const Decoded& op, Facts facts, const Limits& limits);
bool must_succeed(const Decoded& op, const Facts& facts, const Limits& limits);

/// The values of the first access's base that suit it and the accesses through that base that are sure to follow. So
/// one check serves them all, and if it fails one of them faults.
Range bases_valid_ahead(std::span<const Decoded> ops, Facts facts, const Limits& limits);

/// Narrows the register's range. False if nothing is left of it, and then the code in question cannot be reached.
bool narrow(Facts& facts, int number, Range range);

/// The facts at the next address, for when the instruction goes on there. False if it never does.
bool step_over(Facts& facts, const Decoded& op, const Limits& limits);
/// The same for the target of a conditional jump.
bool take_branch(Facts& facts, const Decoded& op, const Limits& limits);

struct Block {
    std::uint32_t start = 0;
    bool open = false;
    bool loop_head = false;
    std::optional<Facts> facts;  ///< At its start. Empty if no way there is known.
};

struct Blocks {
    static constexpr std::uint32_t none = UINT32_MAX;
    std::vector<Block> list;
    std::vector<std::uint32_t> starting_at;  ///< For each address, an index into `list` or `none`.
};

Blocks analyse(std::span<const Decoded> ops, const std::vector<bool>& open, const Limits& limits);

/// If this is a computed jump that looks meant for a table of jumps just after it, how many those are. Otherwise 0.
std::size_t table_rows(std::span<const Decoded> ops, std::size_t address);

/// Whether this is a jump that comes soon after the address that follows it was put in a register.
bool is_call(std::span<const Decoded> ops, std::size_t address);

}  // namespace cminus::tm::jit
