// How symbols become addresses: what the two memory layouts and the placing of frames share.
#pragma once

#include <functional>

#include "ir/mir/mir.hpp"

namespace cminus::mir {

/// The register that a symbol's address is counted from, or none if the address is fixed.
Register base_of(const Module& module, const Function& function, const Symbol& symbol);

/// An address has room for one register. Where it has an index and its symbol needs a base too, this adds the two
/// first.
void add_bases_to_indices(const Module& module, Function& function);

/// Makes each call store its arguments from the `first` on, at the addresses that `word` gives for their indices.
void store_arguments(Function& function, std::size_t first, const std::function<Constant(std::size_t)>& word);

/// Gives a slot the next words of the frame, unless it has its place already.
void place_slot(Function& function, SlotId slot, Layout layout);

/// The sum. Throws `Refusal` if no machine has that much memory.
Word more_memory(Word words, Word more, Position position);

/// The address of a word in the compiler's own global, through which C calls and long calls pass arguments.
Constant argument_word(Module& module, std::size_t index);

/// The machine, strings and imports of the finished program and, once frames are placed, its data and stack.
tm::Program without_code(const Module& module);

}  // namespace cminus::mir
