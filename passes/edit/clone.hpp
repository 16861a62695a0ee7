// Duplication of code within a function.
#pragma once

#include <span>
#include <string>
#include <unordered_map>

#include "ir/ssa/ssa.hpp"

namespace cminus::ssa {

using BlockMap = std::unordered_map<BlockId, BlockId>;

/// Copies some blocks with the edges among them and out of them, but none into them. The copies assign the same values
/// as the originals, so finish with `repair`.
BlockMap clone_blocks(Function& function, std::span<const BlockId> blocks);

/// Gives the edge from `from` to `block` a copy of `block` to itself. Finish with `repair`.
BlockId clone_for_edge(Function& function, BlockId from, BlockId block);

/// Moves the edge from `from` to `original` over to a copy of `original`, with the values that it brings to the phis.
void move_edge(Function& function, BlockId from, BlockId original, BlockId copy);

/// Puts a chain of tests on the edge from `from`, which ends in a jump: each leads on if it holds, and to `fallback` if
/// not. The tests' own targets are ignored, and `fallback` has no phis.
void add_guards(Function& function, BlockId from, std::span<const Branch> tests, BlockId fallback);

/// A new block that jumps to `copy` with the values that the edge from `from` brings to the phis of `original`.
BlockId add_entry(Function& function, BlockId from, BlockId original, BlockId copy, std::string name);

struct WaysOn {
    BlockId again, rest;
};

/// Frees a latch for a stricter test, which the caller must give it. `again` goes round to `fast`. `rest` has the test
/// that the latch had, which now goes round to `slow`. Those two are copies of `header`, where it went before.
WaysOn postpone_exit_test(Function& function, BlockId latch, BlockId header, BlockId fast, BlockId slow);

}  // namespace cminus::ssa
