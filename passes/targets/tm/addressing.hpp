// Makes TM's operations, and gives symbols the registers that their addresses need.
#pragma once

#include <functional>

#include "ir/tmir/target.hpp"

namespace cminus::tmir {

/// `OPCODE r,d(s)`.
inline Operation addressed(Opcode opcode, Register r, const Constant& d, Register s = {}) {
    return {.opcode = opcode, .r = r, .s = s, .d = d.d, .symbol = d.symbol};
}

inline Operation load_constant(Register r, const Constant& constant) {
    if (constant.loaded) return addressed(LD, r, constant);
    return addressed(is<NoSymbol>(constant.symbol) ? LDC : LDA, r, constant);
}

/// The same module at the next stage, whose globals and frames are yet to be laid out.
LaidOut with_convention(Selected module, const Convention& convention, Word registers);

/// An address has room for one register. Where it has an index and its symbol needs a base too, this adds the two
/// first.
void add_bases_to_indices(const ModuleData& module, LaidOut::Function& function);

/// Makes each call store its arguments from the `first` on, at the addresses that `word` gives for their indices.
void store_arguments(LaidOut::Function& function, std::size_t first, const std::function<Constant(std::size_t)>& word);

/// The address of a word in the compiler's own global, through which C calls and long calls pass arguments.
Constant argument_word(ModuleData& module, std::size_t index);

}  // namespace cminus::tmir
