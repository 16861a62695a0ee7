#include "ir/dot.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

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

std::string attributes_of(const Drawing::Edge& edge) {
    using enum Drawing::Line;
    std::vector<std::string> attributes;
    if (edge.label == "yes" || edge.label == "no") {
        attributes.push_back("label=" + edge.label);
    } else if (!edge.label.empty()) {
        attributes.push_back(fmt::format("label=\"{}\"", dot_escaped(edge.label)));
    }
    if (edge.line == dashed || edge.line == dashed_arrow) attributes.emplace_back("style=dashed, constraint=false");
    if (edge.line == dashed || edge.line == plain) attributes.emplace_back("dir=none");
    return attributes.empty() ? "" : fmt::format(" [{}]", fmt::join(attributes, ", "));
}

Drawing drawing_of(const FlowChart& chart) {
    Drawing drawing{chart.function};
    for (const auto& [lines, successors] : chart.boxes) {
        for (std::size_t i = 0; i < successors.size(); ++i) {
            drawing.edges.push_back({drawing.boxes.size(), successors[i], label_of_successor(i, successors.size())});
        }
        drawing.boxes.emplace_back();
        for (const Listing::Line& line : lines) drawing.boxes.back().push_back(line.text);
    }
    return drawing;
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

    void add_drawing(const Drawing& drawing) {
        const std::size_t first = node_count_;
        text_ += fmt::format("  subgraph cluster_{} {{\n    label=\"{}\";\n", first, dot_escaped(drawing.title));
        std::vector<std::string> edges_from(drawing.boxes.size());
        for (const Drawing::Edge& edge : drawing.edges) {
            edges_from[edge.from] +=
                fmt::format("    n{} -> n{}{};\n", first + edge.from, first + edge.to, attributes_of(edge));
        }
        for (std::size_t box = 0; box < drawing.boxes.size(); ++box) {
            // Graphviz limits the length of one quoted string, so a label is a sum of them.
            text_ += fmt::format("    n{} [label=\"\"", first + box);
            for (const std::string& line : drawing.boxes[box])
                text_ += fmt::format("\n      + \"{}\\l\"", dot_escaped(line));
            text_ += "];\n" + edges_from[box];
        }
        node_count_ += drawing.boxes.size();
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

std::string to_dot(const std::vector<Drawing>& drawings, std::string_view title) {
    DotWriter writer(title);
    for (const Drawing& drawing : drawings) {
        if (!drawing.boxes.empty()) writer.add_drawing(drawing);
    }
    return writer.finish();
}

std::string to_dot(const AnyIr& ir, std::string_view function, std::string_view title) {
    DotWriter writer(title);
    if (const std::optional<Tree> tree = outline(ir, function)) {
        writer.add_tree(*tree);
    } else {
        for (const FlowChart& chart : flow_charts(ir, function)) writer.add_drawing(drawing_of(chart));
    }
    return writer.finish();
}

}  // namespace cminus
