// Writes calls of the run time and of C into one function of a unit.
#pragma once

#include "ir/hosted/hosted.hpp"

namespace cminus::hosted {

class CallWriter {
public:
    CallWriter(Unit& unit, tac::Function& function) : unit_(unit), function_(function) {}

    std::vector<tac::Instruction> code;
    Position position;

    tac::Operand line() const { return tac::Integer{position.line}; }
    ValueId temporary() { return function_.add_temporary(function_.integer); }
    ValueId emit(ValueId result, tac::Operation operation);

    /// Gives `result`, which may be none.
    ValueId call(ValueId result, const CSignature& callee, std::vector<tac::Operand> arguments);
    /// The name is without its prefix. `gives` is the type of the result, if it has one.
    ValueId call_runtime(ValueId result, std::optional<runtime::Scalar> gives, std::string_view name,
                         std::vector<tac::Operand> arguments);

    /// Ours is null if it is empty, which C would not expect.
    tac::Operand as_c_string(const tac::Operand& string);

private:
    Unit& unit_;
    tac::Function& function_;
};

}  // namespace cminus::hosted
