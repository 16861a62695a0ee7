// Calls of SysY's library, other than the plain reading and writing of one number.
#include <utility>

#include "tools/fuzz/generator/generator.hpp"

namespace cminus::fuzz {
namespace {

Expression library_call(std::string_view name, std::vector<Expression> arguments, Type result = Type::none) {
    return {.kind = Expression::Kind::library, .type = result, .operands = std::move(arguments), .symbol = name};
}

/// The library takes an array of any shape, but a parameter's rows may be more than we know of.
std::int64_t most_items(const Variable& array) { return scalars_after(array, 0); }

}  // namespace

void Generator::add_library_call() {
    if (function_->pure) return;
    const Variable* array = find_array();
    if (array && !array->constant && scope_.repeats < 8 && random_.percent(50)) {
        const std::string_view name = array->type == Type::real ? "putfarray" : "putarray";
        add(evaluate(library_call(name, {bounded({0, most_items(*array)}), place(*array)})));
    } else if (dialect_.floats && random_.percent(40)) {
        const Expression format = library_call(R"("%d and %f%c")", {}, Type::string);
        add(evaluate(library_call("putf", {format, value(Type::integer, 1), leaf(Type::real), literal('\n')})));
    } else if (dialect_.input && scope_.repeats < 4 && random_.percent(50)) {
        add(print(library_call("getch", {}, Type::integer)));
    } else {
        add(evaluate(library_call("starttime", {})));
        add_statements(1);
        add(evaluate(library_call("stoptime", {})));
    }
}

/// Among the first reads of `main`, since the input must give a count that fits.
void Generator::add_array_read(const Variable& array) {
    const std::int64_t count = random_.between(0, most_items(array));
    add(print(library_call(array.type == Type::real ? "getfarray" : "getarray", {place(array)}, Type::integer)));
    input_ranges_.push_back({count, count});
    input_ranges_.insert(input_ranges_.end(), count, array.range);
}

}  // namespace cminus::fuzz
