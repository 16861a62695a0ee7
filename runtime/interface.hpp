// What a program and its host agree on, whatever IR the program is in and whatever machine runs it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "runtime/arithmetic.hpp"

namespace cminus::runtime {

/// No data memory is larger. The optimiser relies on it: an index that reached memory is far from overflowing.
constexpr Word max_data_words = Word{1} << 29;
/// The limit in version 1 of the file formats.
constexpr Word max_data_words_of_version_1 = Word{1} << 28;
constexpr Word default_data_words = Word{1} << 24;
constexpr Word max_arguments = 1024;

/// What a program asks of its machine. An extended one has floats, strings, arguments and calls into C.
struct Machine {
    bool extended = false;
    int word_bits = 32;
    int real_bits = 32;  ///< A program has one kind of float, which fits in a word.
    bool operator==(const Machine&) const = default;
};

/// What a word means in the source language, for C calls and for the debugger.
enum class Scalar : std::uint8_t { integer, boolean, character, real, string };

/// Where an imported function comes from. SysY's library is always there, unless the user links the assembly.
enum class Library : std::uint8_t { c, sysy };

/// In place of an array's number of words, where the language does not keep it.
constexpr Word unknown_size = -1;

/// A C function that the program may call.
struct Import {
    struct Parameter {
        Scalar scalar = Scalar::integer;
        bool array = false;  ///< Takes two words: the data address and the number of words there.
        bool operator==(const Parameter&) const = default;
    };
    std::string name;
    std::optional<Scalar> result;
    std::vector<Parameter> parameters;
    Library library = Library::c;
    bool operator==(const Import&) const = default;
};

/// The oldest version of the `.tac` and `.tm` formats that can ask all this of a host. Version 2 added 64-bit floats,
/// SysY's library and the larger memories.
inline int oldest_format_version(Machine machine, const std::vector<Import>& imports, Word data_words) {
    bool is_new = machine.real_bits != 32 || data_words > max_data_words_of_version_1;
    for (const Import& import : imports) is_new |= import.library != Library::c;
    return is_new ? 2 : 1;
}

}  // namespace cminus::runtime
