// A function as boxes of text and arrows between them: the one view of `tac`, `ssa` and `mir` from which DOT and the
// report draw control-flow graphs.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ir/any.hpp"

namespace cminus {

struct FlowChart {
    struct Box {
        std::vector<Listing::Line> lines;     ///< The block's label first.
        std::vector<std::size_t> successors;  ///< A branch's first is taken if its condition holds.
    };
    std::string function;
    std::vector<Box> boxes;
};

/// One for each function of `tac`, `ssa` or `mir`. In `mir`, each line also shows what is live after it, as the
/// allocator sees it. Any other IR is one box.
std::vector<FlowChart> flow_charts(const AnyIr& ir, std::string_view function = "");

}  // namespace cminus
