// How LLVM spells the types, constants and globals of a unit.
//
// Pointers have types, as in `i32*`. Versions before 15 need that, and later ones still read it.
#pragma once

#include <map>
#include <string>

#include "ir/hosted/hosted.hpp"

namespace cminus::llvm {

/// An operand, with its type.
struct Typed {
    std::string type, text;

    std::string whole() const { return type + ' ' + text; }
};

std::string type_name(hosted::CType type);
/// Such as `i32 (i8*, ...)`.
std::string function_type(const hosted::CSignature& signature);
/// Without the quotes.
std::string escaped(std::string_view text);
/// What follows a `br` to tell LLVM of a profile. Empty if there are no counts.
std::string branch_weights(tac::BranchCounts counts);

class UnitSpelling {
public:
    UnitSpelling(const hosted::Unit& unit, std::size_t number) : unit_(unit), number_(number) {}

    std::string word() const;
    std::string type_name(tac::Type type) const;
    /// Of any operand but a value or a slot.
    Typed constant(const tac::Operand& operand) const;
    void define_data(Listing& listing) const;

private:
    std::string string_name(StringId string) const;
    std::string string_type(StringId string) const;
    /// A part for each run of given words, and for each gap.
    Typed contents(const tac::Global& global, bool with_text) const;

    const hosted::Unit& unit_;
    std::size_t number_;
};

}  // namespace cminus::llvm
