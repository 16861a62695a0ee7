// Where the boxes and arrows of a control-flow graph go. Graphviz is given only sizes, and gives back only
// coordinates, so no text of the program passes through it and the page can draw in its own colours.
#pragma once

#include <cstddef>
#include <vector>

#include "ir/flow_chart.hpp"

namespace cminus {

/// In pixels, from the top left.
struct ChartLayout {
    struct Rectangle {
        int x = 0, y = 0, width = 0, height = 0;
    };
    struct Arrow {
        std::size_t from = 0, to = 0;
        std::vector<int> curve;  ///< The x and y of the start, and then of three more points for each Bézier piece.
    };
    std::vector<Rectangle> boxes;
    std::vector<Arrow> arrows;
};

/// One for each chart. A chart that Graphviz is missing for, or would be slow on, is laid out as a single column.
std::vector<ChartLayout> lay_out(const std::vector<FlowChart>& charts);

}  // namespace cminus
