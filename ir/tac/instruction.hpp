// The instructions of three-address code, which `tac` and `ssa` share.
//
// Integers have the machine's word size and wrap. Booleans, characters and string addresses are integers. A `ptr`
// points into one global or one slot and is never stored in memory, so the object behind an access can always be
// traced.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ir/ids.hpp"
#include "ir/position.hpp"
#include "runtime/arithmetic.hpp"
#include "support/variant.hpp"

namespace cminus::tac {

enum class Type : std::uint8_t { i32, i64, f32, f64, ptr };

constexpr bool is_real(Type type) { return type == Type::f32 || type == Type::f64; }
/// Of a number.
constexpr int bits_of(Type type) { return type == Type::i64 || type == Type::f64 ? 64 : 32; }

struct Integer {
    Word value = 0;
    bool operator==(const Integer&) const = default;
};

/// A float of the program's one kind. It is held as its bits, so that NaN equals itself and the two zeros differ.
struct Real {
    Word bits = 0;
    bool operator==(const Real&) const = default;
};

/// A global or a slot stands for its address, a `ptr`. A string stands for its address in string memory, an integer.
using Operand = variant<Integer, Real, ValueId, GlobalId, SlotId, StringId>;

enum class Arithmetic : std::uint8_t { add, sub, mul, div, rem };
enum class Relation : std::uint8_t { lt, le, gt, ge, eq, ne };

/// `line` is an integer and a newline, as the classic machine prints. Only the first three can be read.
enum class Format : std::uint8_t { integer, character, real, string, line };

struct Copy {
    Operand source;
    bool operator==(const Copy&) const = default;
};

/// In the result's type. A `ptr` result is `ptr add integer`. Integer `div` and `rem` fault on zero; floats lack `rem`.
struct Binary {
    Arithmetic op;
    Operand left, right;
    bool operator==(const Binary&) const = default;
};

/// Exactly compares two integers or two floats, and gives 1 or 0.
struct Compare {
    Relation relation;
    Operand left, right;
    bool operator==(const Compare&) const = default;
};

/// From an integer to a float or back; the result's type says which.
struct Convert {
    Operand source;
    bool operator==(const Convert&) const = default;
};

/// The word at `base + index + offset`, wrapping. Only the sum need lie inside the object that `base` points into.
struct Address {
    Operand base;
    Operand index;
    Word offset = 0;
    bool operator==(const Address&) const = default;
};

struct Load {
    Address address;
    bool operator==(const Load&) const = default;
};

struct Store {
    Address address;
    Operand value;
    bool operator==(const Store&) const = default;
};

/// A subscript fault if `index < 0`.
struct CheckLower {
    Operand index;
    bool operator==(const CheckLower&) const = default;
};

/// A subscript fault if `index >= length`. Neither is negative here: the lower bound is always checked first.
struct CheckUpper {
    Operand index, length;
    bool operator==(const CheckUpper&) const = default;
};

struct Call {
    FunctionId callee;
    std::vector<Operand> arguments;
    bool operator==(const Call&) const = default;
};

/// A call into C. An array takes two arguments, its address and its size in words, and C may read and write it.
struct CallImport {
    ImportId callee;
    std::vector<Operand> arguments;
    bool operator==(const CallImport&) const = default;
};

struct Read {
    Format format;
    bool operator==(const Read&) const = default;
};

struct Write {
    Format format;
    Operand value;
    bool operator==(const Write&) const = default;
};

struct ArgumentCount {
    bool operator==(const ArgumentCount&) const = default;
};

/// The string of a program argument. The index is below the count.
struct Argument {
    Operand index;
    bool operator==(const Argument&) const = default;
};

using Operation = variant<Copy, Binary, Compare, Convert, Load, Store, CheckLower, CheckUpper, Call, CallImport, Read,
                          Write, ArgumentCount, Argument>;

struct Instruction {
    ValueId result;  ///< None for stores, checks and writes, and for a call whose value is not wanted.
    Operation operation;
    Position position;
    bool operator==(const Instruction&) const = default;
};

struct Jump {
    BlockId target;
    Position position;
    bool operator==(const Jump&) const = default;
};

/// What is known about how often a branch's condition holds, for block layout and spill costs.
enum class Likelihood : std::uint8_t { unknown, likely, unlikely };

/// How often a branch went each way in a profile. A copy of the branch has the same counts, so only their ratio holds
/// for every copy. Both are 0 without a profile.
struct BranchCounts {
    std::int64_t if_true = 0, if_false = 0;

    bool any() const { return if_true > 0 || if_false > 0; }
    BranchCounts swapped() const { return {if_false, if_true}; }
    bool operator==(const BranchCounts&) const = default;
};

/// Exactly compares two integers. The two targets differ.
struct Branch {
    Relation relation;
    Operand left, right;
    BlockId if_true, if_false;
    Position position;
    Likelihood likelihood = Likelihood::unknown;
    BranchCounts counts = {};
    bool operator==(const Branch&) const = default;
};

struct Return {
    std::optional<Operand> value;
    Position position;
    bool operator==(const Return&) const = default;
};

/// Ends the whole program with status 0.
struct Exit {
    Position position;
    bool operator==(const Exit&) const = default;
};

using Terminator = variant<Jump, Branch, Return, Exit>;

/// The relation that holds when this one does not. Not for floats, where NaN makes both false.
constexpr Relation negated(Relation relation) {
    using enum Relation;
    constexpr Relation table[] = {ge, gt, le, lt, ne, eq};
    return table[static_cast<int>(relation)];
}

/// The relation that says the same with its operands exchanged.
constexpr Relation mirrored(Relation relation) {
    using enum Relation;
    constexpr Relation table[] = {gt, ge, lt, le, eq, ne};
    return table[static_cast<int>(relation)];
}

template <class Number>
constexpr bool holds(Relation relation, Number left, Number right) {
    switch (relation) {
        case Relation::lt: return left < right;
        case Relation::le: return left <= right;
        case Relation::gt: return left > right;
        case Relation::ge: return left >= right;
        case Relation::eq: return left == right;
        case Relation::ne: return left != right;
    }
    return false;
}

/// The value that an operand names, or none.
inline ValueId value_of(const Operand& operand) {
    const ValueId* value = get_if<ValueId>(&operand);
    return value ? *value : ValueId{};
}

inline std::optional<Word> constant_of(const Operand& operand) {
    const Integer* integer = get_if<Integer>(&operand);
    return integer ? std::optional(integer->value) : std::nullopt;
}

inline Position position_of(const Terminator& terminator) {
    return visit([](const auto& any) { return any.position; }, terminator);
}

}  // namespace cminus::tac
