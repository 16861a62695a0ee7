// Finds the values that an expression takes, so that a number can stand for it, and whatever computed it can go:
//
//     x = f(7); output(x * 1 / 3);      =>      x = f(7); output(4 * 1 / 3);
//
// It asks the program itself, by having it print the expression just before the statement that holds it.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tools/reduce/outline.hpp"

namespace cminus::reduce {

/// What a program prints when it is compiled right. Empty if it is not valid.
using Reference = std::function<std::string(const Words& program)>;

/// The first few different values, each as an expression. `printer` is the language's word for printing a number.
std::vector<Words> values_of(const Outline& program, Span expression, const std::string& printer,
                             const Reference& reference);

}  // namespace cminus::reduce
