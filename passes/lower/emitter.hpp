// Appends code to a `tac` function from top to bottom. A label gets its block when reachable code first jumps to it,
// and after a jump nothing is kept until such a label is placed, so no unreachable block is ever made.
#pragma once

#include <iterator>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ir/tac/tac.hpp"

namespace cminus::lower {

struct Label {
    std::string_view name;
    BlockId block;
};

class Emitter {
public:
    explicit Emitter(tac::Function& function) : function_(function), current_(function.add_block("entry")) {}

    bool reachable() const { return static_cast<bool>(current_); }

    void emit(ValueId result, tac::Operation operation, Position position) {
        if (current_) pending_.push_back({result, std::move(operation), position});
    }

    /// Into `into`, or without that into a new temporary.
    ValueId compute(tac::Operation operation, tac::Type type, Position position, ValueId into = {}) {
        if (!into) into = function_.add_temporary(type);
        emit(into, std::move(operation), position);
        return into;
    }

    void finish(const tac::Terminator& terminator) {
        if (!current_) return;
        tac::Block& block = function_[std::exchange(current_, {})];
        block.instructions = {std::move_iterator(pending_.begin()), std::move_iterator(pending_.end())};
        block.terminator = terminator;
        pending_.clear();
    }

    void jump(Label& target, Position position) {
        if (current_) finish(tac::Jump{block_of(target), position});
    }

    void branch(tac::Relation relation, const tac::Operand& left, const tac::Operand& right, Label& if_true,
                Label& if_false, Position position) {
        if (current_) finish(tac::Branch{relation, left, right, block_of(if_true), block_of(if_false), position});
    }

    /// The code so far, if it has not jumped away, runs on into the label.
    void place(Label& label, Position position) {
        jump(label, position);
        current_ = label.block;
        if (current_) function_.order.push_back(current_);
    }

private:
    BlockId block_of(Label& label) {
        if (!label.block) label.block = function_.blocks.add({std::string(label.name)});
        return label.block;
    }

    tac::Function& function_;
    BlockId current_;
    std::vector<tac::Instruction> pending_;  ///< The current block's code, which is then allocated once, at its size.
};

}  // namespace cminus::lower
