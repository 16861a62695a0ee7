// Three-address code that lives among C code. It no longer reads, writes or exits by itself: it calls the run time,
// which is more three-address code, and that calls the C library. All that is called by name has a C signature.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ir/listing.hpp"
#include "ir/tac/tac.hpp"

namespace cminus::hosted {

enum class CType : std::uint8_t { boolean, character, int32, int64, float32, float64, pointer };

constexpr bool is_real(CType type) { return type == CType::float32 || type == CType::float64; }

struct CSignature {
    std::string symbol;
    std::optional<CType> result;
    std::vector<CType> parameters;    ///< One for each argument, with those that a `...` stands for.
    std::optional<std::size_t> dots;  ///< How many come before the `...`, if it has one.
    bool is_known = true;             ///< If not, it is as the program declared it, and may have a `...`.
    bool operator==(const CSignature&) const = default;
};

/// How a function appears to the linker.
struct Definition {
    std::string symbol;
    std::optional<CSignature> signature;  ///< If it is called by its symbol. The others may have any convention.
    bool is_exported = false;
    bool checks_stack = false;
};

/// Code with one size of word. Each `call_import` has exactly the arguments of its signature: an array has no size.
struct Unit {
    tac::Module code;
    IdVector<ImportId, CSignature> imports;
    IdVector<FunctionId, Definition> definitions;
    IdVector<GlobalId, std::string> global_symbols;
};

struct Module {
    std::vector<Unit> units;  ///< The program, and then the parts of the run time.

    Unit& program() { return units.front(); }
    const Unit& program() const { return units.front(); }
};

// The names by which the run time, the program and the back ends know each other. No source can spell them.
constexpr std::string_view runtime_prefix = "cminus.";
constexpr std::string_view sysy_prefix = "cminus.sysy.";
constexpr std::string_view start_symbol = "cminus.start";
constexpr std::string_view stack_limit_symbol = "cminus.stack_limit";
constexpr std::string_view fault_prefix = "cminus.fault_";  ///< And one of `runtime::fault_words`.
/// No function, but an instruction: it sets the stack pointer.
constexpr std::string_view use_stack_symbol = "cminus.use_stack";

/// Of an operation on integers. If so, it needs a test first.
inline bool may_divide_by_zero(const tac::Binary& binary) {
    const bool divides = binary.op == tac::Arithmetic::div || binary.op == tac::Arithmetic::rem;
    return divides && tac::constant_of(binary.right).value_or(0) == 0;
}

Listing print(const Module& module);
std::vector<std::string> verify(const Module& module);

}  // namespace cminus::hosted
