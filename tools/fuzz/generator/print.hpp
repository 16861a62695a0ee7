// A generated program as text.
#pragma once

#include <map>
#include <string>

#include "passes/language/front_end.hpp"
#include "tools/fuzz/generator/dialect.hpp"
#include "tools/fuzz/generator/model.hpp"
#include "tools/fuzz/generator/spelling.hpp"

namespace cminus::fuzz {

/// The source line of each statement, which is the line of any fault in its own expressions.
using Lines = std::map<const Statement*, int>;

struct PrintedSource {
    std::string text;
    Lines lines;
};

/// For every language but TINY.
PrintedSource print_source(const Model& model, const Dialect& dialect, const Speller& speller);
PrintedSource print_tiny(const Model& model, const Speller& speller);

/// GNU C for `-fwrapv`, with the order of evaluation and every check spelt out.
std::string print_c(const Model& model, const Dialect& dialect, Bounds bounds, const Lines& lines);

}  // namespace cminus::fuzz
