// The part of instruction selection that all real machines share: calls, checks, branches and the border with C. A
// machine derives from `Selector`, and adds its arithmetic and its ways of addressing memory.
#pragma once

#include <functional>
#include <map>
#include <tuple>

#include "ir/hosted/hosted.hpp"
#include "passes/targets/native/isa.hpp"
#include "passes/targets/native/tested_remainders.hpp"

namespace cminus::native {

/// One function of a unit, and where the unit's parts begin in the module that joins all units.
struct Origin {
    const Target& target;
    const hosted::Unit& unit;
    FunctionId function;
    std::size_t first_function, first_global, first_string, first_import;
};

/// An address as a load or a store takes it.
struct Place {
    Symbol symbol;
    Register base, index;
    Word bytes = 0;
};

class Selector {
public:
    explicit Selector(const Origin& origin);
    Selected::Function run() &&;

protected:
    ~Selector() = default;

    // A machine's own part. A result may be an operand too, so it is written last. A divisor is not zero.
    virtual void arithmetic(Register result, const tac::Binary& binary) = 0;
    virtual void keep_bits(Register result, Register source, Word mask) = 0;
    virtual void real_arithmetic(Register result, tac::Arithmetic op, Register left, Register right) = 0;
    /// If an operand is a constant, it is the right one.
    virtual void compare(Register result, const tac::Compare& comparison) = 0;
    virtual void compare_reals(Register result, Relation relation, Register left, Register right) = 0;
    virtual void integer_to_real(Register result, Register source) = 0;
    virtual void real_to_integer(Register result, Register source) = 0;
    /// The address of an element that is not a constant, plus `bytes`.
    virtual Place element(const tac::Operand& base, Register index, Word bytes) = 0;
    /// The same with no index.
    virtual Place fixed_element(const tac::Operand& base, Word bytes) = 0;
    virtual void take_address(Register result, const Place& place) = 0;
    virtual void store(const tac::Operand& value, const Place& place);
    virtual Condition condition(Relation relation, const tac::Operand& left, const tac::Operand& right) = 0;

    /// Gives `r`.
    Register emit(Opcode opcode, Register r, Register s = {}, Register t = {});
    Register emit(Opcode opcode, Register r, Register s, Word d);
    Register emit(Opcode opcode, Register r, const Place& place);

    Register temporary(RegisterClass which = RegisterClass::integer);
    Register constant(const Constant& wanted, RegisterClass which = RegisterClass::integer);
    Register in_register(const tac::Operand& operand);
    /// `NoSymbol` unless it is a global, a slot or a string.
    Symbol symbol_of(const tac::Operand& operand) const;
    bool is_scalar_global(const tac::Operand& operand) const;
    /// Whether so many bytes into a global is still inside it. The linker may not reach an address that is not.
    bool is_inside(const tac::Operand& global, Word bytes) const;

    /// Ends the block with a branch, and has `rare` and `usual` fill its two arms, which then meet again.
    void if_else(const Condition& is_rare, const std::function<void()>& rare, const std::function<void()>& usual);

    /// Whether the instruction at hand is a load or a store, and not a sum that may lead outside its array.
    bool is_access() const { return is_access_; }
    int word_bits() const { return source_.word_bits(); }
    Word word_bytes() const { return word_bits() / 8; }
    const Isa& isa() const { return *origin_.target.isa; }

private:
    RegisterClass class_of(const tac::Operand& operand) const;
    void declare();
    void select_block(BlockId block);
    void append(VirtualInstruction::Node node);
    void end_block(Terminator::Node node);
    Register result(RegisterClass which);
    Place place_of(const tac::Address& address);

    Register converted(Opcode opcode, Register value);
    Register to_c(const tac::Operand& value, hosted::CType type);
    Opcode conversion_from_c(hosted::CType type) const;
    void receive_from_c(const hosted::CSignature& signature);

    void select(const tac::Copy& copy);
    void select(const tac::Binary& binary);
    void select(const tac::Compare& comparison);
    void select(const tac::Convert& convert);
    void select(const tac::Load& load);
    void select(const tac::Store& written);
    void select(const tac::CheckLower& check);
    void select(const tac::CheckUpper& check);
    void select(const tac::Call& call);
    void select(const tac::CallImport& call);
    /// `call-runtime` has replaced these.
    void select(const OneOf<tac::Read, tac::Write, tac::ArgumentCount, tac::Argument> auto&) {}
    void select(const tac::Jump& jump);
    void select(const tac::Branch& branch);
    void select(const tac::Return& leave);
    void select(const tac::Exit&);

    const Origin& origin_;
    const tac::Function& source_;
    const TestedRemainders remainders_;
    Selected::Function function_;
    std::map<std::tuple<GlobalId, SlotId, Word, RegisterClass>, ValueId> constants_;

    // Where the walk is.
    BlockId block_;
    Position position_;
    Register result_;
    bool is_access_ = false;
};

/// Joins the units in one module.
Selected select_module(hosted::Module source, const Target& target,
                       const std::function<Selected::Function(const Origin&)>& select_function);

constexpr bool fits_bits(Word value, int bits) {
    return value >= -(Word{1} << (bits - 1)) && value < Word{1} << (bits - 1);
}

/// Whether it is an integer or a float with no bit set.
inline bool is_zero(const tac::Operand& operand) {
    return operand == tac::Operand(tac::Real{0}) || tac::constant_of(operand) == 0;
}

/// The `n` for which the operand is 2 to the `n`, if there is one.
std::optional<int> exponent_of(const tac::Operand& operand);

}  // namespace cminus::native
