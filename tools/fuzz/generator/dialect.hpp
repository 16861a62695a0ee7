// What each language lets a generated program use.
#pragma once

#include <vector>

#include "passes/language/front_end.hpp"
#include "tools/fuzz/generator/model.hpp"

namespace cminus::fuzz {

/// The defaults are those of the book's C-Minus.
struct Dialect {
    Language language = Language::louden;
    bool extensions = false;
    int bits = 32;
    int real_bits = 32;
    Type truth = Type::integer;  ///< What a comparison gives.

    // What a user may switch off. features.cpp describes each.
    bool functions = true, recursion = true, mutual_recursion = false, early_returns = true;
    bool globals = true, blocks = true, shadowing = true, initialisers = false, constants = false;
    bool arrays = true, local_arrays = true, array_parameters = true, nested_arrays = false, array_copies = false;
    bool branches = true, loops = true, breaks = false;
    bool input = true, library = false;
    bool division = true, remainder = false, negation = false, power = false, increments = false;
    bool logic = false, truth_values = true, nested_assignments = true, choices = false;
    bool floats = false, booleans = false, characters = false, strings = false;
    bool other_bases = false, inference = false, lengths = false, unchecked_arrays = false;

    // How the language is.
    bool integer_conditions = true;
    bool real_conditions = false;
    bool nested_conditions = true;  ///< If not, a condition is `||` of `&&` of comparisons, with no brackets.
    bool all_comparisons = true;    ///< If not, there are only `<` and `==`.
    bool conversions = true;        ///< Between integers and floats.
    bool real_subscripts = false;
    bool bare_return = true;
    bool zeroed_arrays = false;          ///< Local ones too.
    bool zeroed_globals = false;         ///< By the course's definition, and not only by ours.
    bool computed_initialisers = false;  ///< Of locals.
    bool partial_initialisers = false;   ///< Braces may be left out, and so may zeros at the end.
    bool text_output = false;            ///< Prints every type.
    bool read_statement = false;         ///< Reads any type, but not as an operand.
    bool exit = false;
    bool exit_status = false;
    bool integer_main = false;  ///< `main` must give a status.
    bool for_loops = false;
    bool repeat_loops = false;  ///< In place of `while`.

    /// C-Minor and B-Minor, which write `name: type`.
    bool is_minor() const { return language == Language::cminor || language == Language::bminor; }
    bool prints(Type type) const { return type == Type::integer || type == Type::real || text_output; }
    /// Besides integers. One that is listed twice is twice as likely.
    std::vector<Type> other_types() const;
};

/// With `extensions` off, only what the language's definition has.
Dialect dialect_of(Language language, bool extensions);

}  // namespace cminus::fuzz
