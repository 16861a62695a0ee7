// Any IR as a graph in Graphviz's language: a syntax tree as a tree, and code as control-flow graphs.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ir/any.hpp"

namespace cminus {

/// Boxes of text, and lines between them.
struct Drawing {
    enum class Line : std::uint8_t { arrow, dashed_arrow, plain, dashed };
    struct Edge {
        std::size_t from, to;
        std::string label;
        Line line = Line::arrow;
    };

    std::string title;
    std::vector<std::vector<std::string>> boxes;
    std::vector<Edge> edges;
};

/// Side by side, each in a frame of its own.
std::string to_dot(const std::vector<Drawing>& drawings, std::string_view title);

/// The label of an edge of a control-flow graph.
inline std::string label_of_successor(std::size_t index, std::size_t count) {
    if (count != 2) return "";
    return index == 0 ? "yes" : "no";
}

/// It keeps one function unless `function` is empty.
std::string to_dot(const AnyIr& ir, std::string_view function = "", std::string_view title = "");

}  // namespace cminus
