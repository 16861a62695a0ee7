// The types of `typed`. Each is made once, so two types are the same exactly if their ids are.
#pragma once

#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "runtime/interface.hpp"
#include "support/id.hpp"

namespace cminus::typed {

using TypeId = Id<struct TypeTag>;

/// The scalars are in the order of `runtime::Scalar`.
constexpr TypeId integer_type{0}, boolean_type{1}, character_type{2}, real_type{3}, string_type{4}, void_type{5};

constexpr bool is_scalar(TypeId type) { return type < void_type; }
constexpr bool is_array(TypeId type) { return type && type > void_type; }
constexpr bool is_number(TypeId type) { return type == integer_type || type == real_type; }

class Types {
public:
    /// A size saturates here, past the limit of any target.
    static constexpr Word too_many_words = Word{1} << 31;

    /// Length 0 makes the type of an array parameter, whose length only its argument knows.
    TypeId array_of(TypeId element, Word length, bool unchecked = false);
    TypeId with_length(TypeId array, Word length) { return array_of(element(array), length, is_unchecked(array)); }

    TypeId element(TypeId array) const { return find(array).element; }
    Word length(TypeId array) const { return find(array).length; }
    bool is_open_array(TypeId type) const { return is_array(type) && length(type) == 0; }
    /// Whether subscripts into it go without checks, whatever `--bounds` says.
    bool is_unchecked(TypeId array) const { return find(array).unchecked; }

    /// The size of a variable. A parameter takes one word.
    Word words(TypeId type) const { return is_array(type) ? find(type).words : 1; }

    /// What each word of a variable holds, and the lengths from the outermost inward.
    runtime::Scalar scalar(TypeId type) const;
    TypeId innermost(TypeId type) const { return TypeId(static_cast<std::size_t>(scalar(type))); }
    std::vector<Word> dimensions(TypeId type) const;

    /// As dumps show it: `int[3][4]`.
    std::string text(TypeId type) const;

private:
    struct Array {
        TypeId element;
        Word length, words;
        bool unchecked;
    };
    const Array& find(TypeId array) const { return arrays_[array.index - void_type.index - 1]; }

    std::vector<Array> arrays_;
    std::map<std::tuple<TypeId, Word, bool>, TypeId> known_;
};

}  // namespace cminus::typed
