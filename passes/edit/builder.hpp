// Appends integer arithmetic to a list of instructions, leaving out what is plainly needless.
#pragma once

#include "ir/ssa/ssa.hpp"

namespace cminus::ssa {

class Builder {
public:
    Builder(Function& function, Position position) : function_(function), position_(position) {}

    Operand compute(Arithmetic op, const Operand& left, const Operand& right);
    Operand add(const Operand& left, const Operand& right) { return compute(Arithmetic::add, left, right); }
    Operand subtract(const Operand& left, const Operand& right) { return compute(Arithmetic::sub, left, right); }
    Operand multiply(const Operand& left, const Operand& right) { return compute(Arithmetic::mul, left, right); }

    /// Moves what has been built to the end of a list. Until then the function's blocks are untouched.
    void append_to(std::vector<Instruction>& instructions);

private:
    Function& function_;
    Position position_;
    std::vector<Instruction> built_;
};

/// Instructions that wait to go in front of others, so that a pass can keep its `Definitions` until it is done.
class Insertions {
public:
    /// Where to put what belongs before the instruction at `index`. Ask in the order of a block's instructions.
    std::vector<Instruction>& before(BlockId block, std::size_t index);
    bool apply(Function& function);

private:
    struct Insertion {
        BlockId block;
        std::size_t index;
        std::vector<Instruction> instructions;
    };
    std::vector<Insertion> waiting_;
};

}  // namespace cminus::ssa
