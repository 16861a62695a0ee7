// Any IR as a graph in Graphviz's language: a syntax tree as a tree, and code as control-flow graphs.
#pragma once

#include <string>
#include <string_view>

#include "ir/any.hpp"

namespace cminus {

/// It keeps one function unless `function` is empty.
std::string to_dot(const AnyIr& ir, std::string_view function = "", std::string_view title = "");

}  // namespace cminus
