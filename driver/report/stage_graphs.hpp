// The control-flow graphs of each stage, for the page. Stages share a graph that has not changed.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "driver/report/page_texts.hpp"
#include "ir/flow_chart.hpp"

namespace cminus {

class StageGraphs {
public:
    /// `function` is empty for all.
    StageGraphs(std::string function, PageTexts& texts) : function_(std::move(function)), texts_(texts) {}

    /// The numbers of this stage's graphs. In a large program only the first functions get one.
    PageData of(const AnyIr& ir);

    /// All the graphs, by their numbers. Ask once, at the end.
    PageData laid_out();

private:
    PageData graph_data(FlowChart& chart);

    std::string function_;
    PageTexts& texts_;
    PageData graphs_ = PageData::array();
    std::vector<FlowChart> charts_;
    std::unordered_map<std::string, std::size_t> numbers_;
};

}  // namespace cminus
