#include "driver/report/stage_graphs.hpp"

#include "driver/report/layout.hpp"

namespace cminus {

PageData StageGraphs::of(const AnyIr& ir) {
    constexpr std::size_t most_lines = 2500;
    PageData numbers = PageData::array();
    if (!look_alike(ir.kind(), IrKind::tac) && ir.kind() != IrKind::mir) return numbers;
    std::size_t lines = 0;
    for (FlowChart& chart : flow_charts(ir, function_)) {
        std::size_t own_lines = 0;
        for (const FlowChart::Box& box : chart.boxes) own_lines += box.lines.size();
        if (lines + own_lines > most_lines) continue;
        lines += own_lines;
        PageData graph = graph_data(chart);
        const auto [entry, added] = numbers_.try_emplace(graph.dump(), charts_.size());
        numbers.push_back(entry->second);
        if (!added) continue;
        charts_.push_back(std::move(chart));
        graphs_.push_back(std::move(graph));
    }
    return numbers;
}

/// Trims the chart's lines to what the page will show.
PageData StageGraphs::graph_data(FlowChart& chart) {
    PageData boxes = PageData::array();
    for (FlowChart::Box& box : chart.boxes) {
        std::vector<std::uint32_t> rows;
        std::string& last = box.lines.back().text;
        if (box.successors.size() > 1) last = last.substr(0, last.find(" -> "));  // The arrows show the targets.
        for (Listing::Line& line : box.lines) {
            line.text = shortened(line.text);
            for (const std::uint32_t number : texts_.row_of(line)) rows.push_back(number);
        }
        boxes.push_back({{"rows", rows}, {"successors", box.successors}});
    }
    return {{"name", texts_.number_of(chart.function)}, {"boxes", std::move(boxes)}};
}

PageData StageGraphs::laid_out() {
    const std::vector<ChartLayout> layouts = lay_out(charts_);
    for (std::size_t i = 0; i < layouts.size(); ++i) {
        PageData& graph = graphs_[i];
        for (const auto& [x, y, width, height] : layouts[i].boxes) graph["places"].push_back({x, y, width, height});
        graph["arrows"] = PageData::array();
        for (const auto& [from, to, curve] : layouts[i].arrows) {
            graph["arrows"].push_back({{"from", from}, {"to", to}, {"curve", curve}});
        }
    }
    return std::move(graphs_);
}

}  // namespace cminus
