#include "tools/fuzz/generator/dialect.hpp"

namespace cminus::fuzz {
namespace {

// Each of these says how a language differs from the book's C-Minus, or from the one that it builds on.

void make_louden(Dialect& dialect) { dialect.logic = dialect.negation = dialect.remainder = dialect.extensions; }

void make_guelph(Dialect& dialect) {
    dialect.truth = Type::boolean;
    dialect.booleans = dialect.logic = dialect.negation = dialect.mutual_recursion = true;
    dialect.remainder = dialect.extensions;
}

void make_michigan(Dialect& dialect) {
    dialect.floats = dialect.characters = dialect.strings = dialect.text_output = dialect.read_statement = true;
    dialect.logic = dialect.mutual_recursion = dialect.exit = dialect.exit_status = true;
    dialect.negation = dialect.extensions;
    dialect.nested_assignments = dialect.blocks = dialect.bare_return = false;
}

void make_cminor(Dialect& dialect) {
    dialect.bits = 64;
    dialect.truth = Type::boolean;
    dialect.integer_conditions = false;
    dialect.booleans = dialect.characters = dialect.strings = dialect.text_output = true;
    dialect.logic = dialect.negation = dialect.remainder = dialect.power = dialect.increments = true;
    dialect.initialisers = dialect.nested_arrays = dialect.array_copies = true;
    dialect.zeroed_arrays = dialect.zeroed_globals = true;
    dialect.mutual_recursion = dialect.for_loops = dialect.exit_status = dialect.integer_main = true;
}

void make_sysy(Dialect& dialect) {
    dialect.floats = dialect.real_conditions = dialect.logic = dialect.negation = dialect.remainder = true;
    dialect.initialisers = dialect.computed_initialisers = dialect.partial_initialisers = dialect.constants = true;
    dialect.nested_arrays = dialect.zeroed_globals = dialect.breaks = dialect.other_bases = dialect.library = true;
    dialect.exit_status = dialect.integer_main = true;
    dialect.nested_conditions = dialect.truth_values = dialect.extensions;
    dialect.nested_assignments = false;
}

void make_cminusf(Dialect& dialect) {
    make_louden(dialect);
    dialect.floats = dialect.real_conditions = dialect.real_subscripts = dialect.zeroed_globals = true;
    dialect.exit_status = dialect.extensions;
}

void make_bminor(Dialect& dialect) {
    make_cminor(dialect);
    dialect.real_bits = 64;
    dialect.conversions = false;
    dialect.floats = dialect.computed_initialisers = true;
    dialect.other_bases = dialect.inference = dialect.lengths = dialect.unchecked_arrays = true;
    dialect.choices = dialect.extensions;
}

void make_tiny(Dialect& dialect) {
    dialect.functions = dialect.early_returns = dialect.globals = dialect.blocks = dialect.arrays = false;
    dialect.truth_values = dialect.integer_conditions = dialect.nested_assignments = false;
    dialect.read_statement = dialect.repeat_loops = true;
    dialect.all_comparisons = dialect.negation = dialect.extensions;
}

}  // namespace

std::vector<Type> Dialect::other_types() const {
    std::vector<Type> types;
    if (floats) types.insert(types.end(), 2, Type::real);
    if (booleans) types.insert(types.end(), is_minor() ? 2 : 1, Type::boolean);
    if (characters) types.push_back(Type::character);
    if (strings && is_minor()) types.push_back(Type::string);
    return types;
}

Dialect dialect_of(Language language, bool extensions) {
    Dialect dialect{language, extensions};
    switch (language) {
        case Language::louden: make_louden(dialect); break;
        case Language::guelph: make_guelph(dialect); break;
        case Language::michigan: make_michigan(dialect); break;
        case Language::cminor: make_cminor(dialect); break;
        case Language::sysy: make_sysy(dialect); break;
        case Language::cminusf: make_cminusf(dialect); break;
        case Language::bminor: make_bminor(dialect); break;
        case Language::tiny: make_tiny(dialect); break;
    }
    return dialect;
}

}  // namespace cminus::fuzz
