#include "driver/show/subject.hpp"

namespace cminus::show {

std::span<const Analysis> all_analyses() {
    using Types = std::vector<std::string_view>;
    static const Types with_variables{"tac", "ssa", "selected", "laid-out"};
    static const Types with_blocks{"tac", "ssa", "selected", "laid-out", "allocated", "framed"};
    static const std::vector<Analysis> rows{
        {"liveness", "the values that may still be read", with_variables, liveness},
        {"reaching-definitions", "the assignments that may still hold", with_variables, reaching_definitions},
        {"available-expressions", "what every path has computed", {"tac", "ssa"}, available_expressions},
        {"very-busy-expressions", "what every path will compute", {"tac", "ssa"}, very_busy_expressions},
        {"dominators", "dominator sets, the tree and the frontiers", with_blocks, dominators},
        {"loops", "natural loops, their induction variables and their trips", with_blocks, loops},
        {"ranges", "the least and the greatest that each integer can be", {"ssa"}, ranges},
        {"aliases", "the arrays that pointers may confuse, and who reads and writes them", {"ssa"}, aliases},
        {"calls", "the call graph", with_blocks, calls},
        {"interference", "the values that cannot share a register", {"tac", "selected", "laid-out"}, interference},
        {"frames", "the words of each function's frame", {"framed"}, frames},
    };
    return rows;
}

View analyse(const Analysis& analysis, const AnyIr& ir, const Options& options) {
    Subject subject(ir, options);
    View view = analysis.find(subject);
    view.analysis = analysis.name;
    return view;
}

}  // namespace cminus::show
