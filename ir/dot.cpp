#include "ir/dot.hpp"

#include <fmt/format.h>

#include "ir/flow_chart.hpp"
#include "support/text.hpp"

namespace cminus {
namespace {

/// For the inside of a quoted label, where Graphviz also gives a meaning to `\` and to entities.
std::string dot_escaped(std::string_view text) {
    constexpr std::size_t longest = 200;
    std::string safe;
    for (const char c : printable(text, longest)) {
        if (c == '"' || c == '\\') safe += '\\';
        if (c == '&') {
            safe += "&amp;";
        } else if (static_cast<unsigned char>(c) > '~') {
            safe += fmt::format("\\\\x{:02x}", static_cast<unsigned char>(c));
        } else {
            safe += c;
        }
    }
    return safe;
}

class DotWriter {
public:
    explicit DotWriter(std::string_view title) {
        text_ = fmt::format("digraph {{\n  label=\"{}\"; labelloc=t; fontname=Helvetica;\n", dot_escaped(title));
        text_ += "  node [shape=box, fontname=Courier, fontsize=10];\n  edge [fontname=Helvetica, fontsize=9];\n";
    }

    std::string finish() { return std::move(text_) + "}\n"; }

    void add_tree(const Tree& root) {
        text_ += "  rankdir=LR; ordering=out; nodesep=0.1; node [style=rounded, height=0.3];\n";
        add_subtree(root);
    }

    void add_chart(const FlowChart& chart) {
        const std::size_t first = node_count_;
        text_ += fmt::format("  subgraph cluster_{} {{\n    label=\"{}\";\n", first, dot_escaped(chart.function));
        for (const auto& [lines, successors] : chart.boxes) {
            const std::size_t node = node_count_++;
            // Graphviz limits the length of one quoted string, so a label is a sum of them.
            text_ += fmt::format("    n{} [label=\"\"", node);
            for (const Listing::Line& line : lines) text_ += fmt::format("\n      + \"{}\\l\"", dot_escaped(line.text));
            text_ += "];\n";
            for (std::size_t i = 0; i < successors.size(); ++i) {
                const std::string_view label = successors.size() == 1 ? "" : i == 0 ? " [label=yes]" : " [label=no]";
                text_ += fmt::format("    n{} -> n{}{};\n", node, first + successors[i], label);
            }
        }
        text_ += "  }\n";
    }

private:
    void add_subtree(const Tree& tree) {
        const std::size_t node = node_count_++;
        std::string label = dot_escaped(tree.kind);
        for (const auto& [name, value] : tree.attributes) label += fmt::format("\\n{}: {}", name, dot_escaped(value));
        text_ += fmt::format("  n{} [label=\"{}\"];\n", node, label);
        for (const Tree& child : tree.children) {
            text_ += fmt::format("  n{} -> n{};\n", node, node_count_);
            add_subtree(child);
        }
    }

    std::string text_;
    std::size_t node_count_ = 0;
};

}  // namespace

std::string to_dot(const AnyIr& ir, std::string_view function, std::string_view title) {
    DotWriter writer(title);
    if (const std::optional<Tree> tree = outline(ir, function)) {
        writer.add_tree(*tree);
    } else {
        for (const FlowChart& chart : flow_charts(ir, function)) writer.add_chart(chart);
    }
    return writer.finish();
}

}  // namespace cminus
