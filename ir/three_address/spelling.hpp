// The words for the parts of `tac` and `ssa`, which their text and their JSON share.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "ir/ssa/ssa.hpp"

namespace cminus::tac {

/// Of the text and of the JSON. Readers take every version up to this one.
constexpr int newest_format_version = 2;

/// The oldest version that can say what the module does, which is the one that it is written in.
int format_version(const Declarations& module);

constexpr auto spellings(Type) { return std::array{"i32", "i64", "f32", "f64", "ptr"}; }
constexpr auto spellings(runtime::Library) { return std::array{"c", "sysy"}; }
constexpr auto spellings(Arithmetic) { return std::array{"add", "sub", "mul", "div", "rem"}; }
constexpr auto spellings(Relation) { return std::array{"lt", "le", "gt", "ge", "eq", "ne"}; }
constexpr auto spellings(Format) { return std::array{"integer", "character", "real", "string", "line"}; }
constexpr auto spellings(Likelihood) { return std::array{"unknown", "likely", "unlikely"}; }
constexpr auto spellings(runtime::Scalar) { return std::array{"integer", "boolean", "character", "real", "string"}; }

template <class Enum>
constexpr std::string_view spell(Enum value) {
    return spellings(value)[static_cast<std::size_t>(value)];
}

template <class Enum>
constexpr std::optional<Enum> spelt(std::string_view word) {
    for (std::size_t i = 0; i < spellings(Enum{}).size(); ++i) {
        if (spell(static_cast<Enum>(i)) == word) return static_cast<Enum>(i);
    }
    return std::nullopt;
}

std::string_view mnemonic(const Operation& operation);

/// The operation with that mnemonic, its operands still to be filled in.
std::optional<Operation> blank_operation(std::string_view word);

template <class BlockType>
constexpr bool in_ssa_form = std::same_as<BlockType, ssa::Block>;

}  // namespace cminus::tac
