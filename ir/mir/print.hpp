// `mir` as text. A register is `sum` while it is virtual and `r1:sum` once it is real; `#5` and `[@size]` are
// constants.
#pragma once

#include <string>

#include "ir/listing.hpp"
#include "ir/mir/mir.hpp"

namespace cminus::mir {

Listing print(const Module& module);

/// Spells the parts of one function. Repeated names are numbered in the order of their ids.
class Printer {
public:
    Printer(const Module& module, const Function& function);

    std::string value(ValueId value) const;
    const std::string& label(BlockId block) const { return labels_[block]; }
    const std::string& slot(SlotId slot) const { return slots_[slot]; }
    std::string operand(Register operand) const;
    std::string instruction(const Instruction& instruction) const;
    std::string terminator(const Terminator& terminator) const;

private:
    std::string symbol_name(const Symbol& symbol) const;
    std::string address(const Instruction& instruction) const;
    std::string call(const Instruction& instruction) const;

    const Module& module_;
    const Function& function_;
    IdVector<ValueId, std::string> values_;
    IdVector<BlockId, std::string> labels_;
    IdVector<SlotId, std::string> slots_;
};

}  // namespace cminus::mir
