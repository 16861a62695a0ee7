#include "driver/report/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "support/process.hpp"

namespace cminus {
namespace {

constexpr double pixels_per_inch = 72;

/// As page/graph.js draws it.
ChartLayout::Rectangle size_of(const FlowChart::Box& box) {
    constexpr double character_width = 7.25;
    constexpr int line_height = 16, padding = 8;
    std::size_t widest = 0;
    for (const Listing::Line& line : box.lines) widest = std::max(widest, line.text.size());
    return {0, 0, static_cast<int>(character_width * static_cast<double>(widest)) + 2 * padding,
            line_height * static_cast<int>(box.lines.size()) + padding};
}

/// An arrow to the next box goes straight down. Any other swings out to the left, the farther the longer it is.
ChartLayout column_layout(const FlowChart& chart) {
    constexpr int gap = 24, margin = 120, indent = 20;
    ChartLayout layout;
    int y = 0;
    for (const FlowChart::Box& box : chart.boxes) {
        const ChartLayout::Rectangle size = size_of(box);
        layout.boxes.push_back({margin, y, size.width, size.height});
        y += size.height + gap;
    }
    for (std::size_t from = 0; from < chart.boxes.size(); ++from) {
        const int bottom = layout.boxes[from].y + layout.boxes[from].height;
        for (const std::size_t to : chart.boxes[from].successors) {
            const int top = layout.boxes[to].y, x = margin + indent;
            const int start = bottom - gap / 3, end = top + gap / 3;
            const int swing = std::max(0, margin - indent - std::abs(end - start) / 5);
            layout.arrows.push_back({from, to,
                                     to == from + 1
                                         ? std::vector{x, bottom, x, bottom, x, bottom, x, top}
                                         : std::vector{margin, start, swing, start, swing, end, margin, end}});
        }
    }
    return layout;
}

std::string graphviz_request(const FlowChart& chart, const ChartLayout& sizes) {
    std::string text =
        "digraph { nodesep=0.35; ranksep=0.4; node [shape=box, label=\"\", fixedsize=true]; edge [dir=none];\n";
    for (std::size_t i = 0; i < chart.boxes.size(); ++i) {
        text += fmt::format("{} [width={:.3f}, height={:.3f}];\n", i, sizes.boxes[i].width / pixels_per_inch,
                            sizes.boxes[i].height / pixels_per_inch);
    }
    for (const ChartLayout::Arrow& arrow : sizes.arrows) text += fmt::format("{} -> {};\n", arrow.from, arrow.to);
    return text + "}\n";
}

/// Reads one graph of `dot -Tplain`, which measures in inches from the bottom left. The layout is changed only if the
/// answer is whole.
void read_graphviz_answer(std::istream& answer, ChartLayout& layout) {
    ChartLayout placed{layout.boxes};
    double top = 0;
    for (std::string line; std::getline(answer, line);) {
        std::istringstream fields(line);
        const auto next = [&]<class Field>(Field field) { return fields >> field, field; };
        const auto next_x = [&] { return static_cast<int>(std::lround(next(0.0) * pixels_per_inch)); };
        const auto next_y = [&] { return static_cast<int>(std::lround((top - next(0.0)) * pixels_per_inch)); };
        const std::string kind = next(std::string());
        if (kind == "graph") {
            double scale = 0, width = 0;
            fields >> scale >> width >> top;
        } else if (kind == "node") {
            ChartLayout::Rectangle& box = placed.boxes.at(next(std::size_t{}));
            box.x = next_x() - box.width / 2;
            box.y = next_y() - box.height / 2;
        } else if (kind == "edge") {
            ChartLayout::Arrow arrow{next(std::size_t{}), next(std::size_t{})};
            for (int points = next(0); points > 0; --points)
                arrow.curve.insert(arrow.curve.end(), {next_x(), next_y()});
            placed.arrows.push_back(std::move(arrow));
        } else if (kind == "stop") {
            layout = std::move(placed);
            return;
        }
    }
}

}  // namespace

std::vector<ChartLayout> lay_out(const std::vector<FlowChart>& charts) {
    constexpr std::size_t most_boxes = 150;
    std::vector<ChartLayout> layouts;
    std::vector<std::size_t> asked;
    std::string request;
    for (const FlowChart& chart : charts) {
        layouts.push_back(column_layout(chart));
        if (chart.boxes.size() == 1 || chart.boxes.size() > most_boxes) continue;
        asked.push_back(layouts.size() - 1);
        request += graphviz_request(chart, layouts.back());
    }
    if (asked.empty()) return layouts;
    std::istringstream answer(run_process({.arguments = {"dot", "-Tplain"}, .input = request}).out);
    for (const std::size_t chart : asked) read_graphviz_answer(answer, layouts[chart]);
    return layouts;
}

}  // namespace cminus
