#include <fmt/format.h>

#include "driver/show/subject.hpp"
#include "support/options.hpp"
#include "support/suggest.hpp"
#include "support/text.hpp"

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
        {"frequencies", "how often each block is expected to run", with_blocks, frequencies},
        {"sizes", "the instructions that each block will take", with_blocks, sizes},
        {"machine", "the target's registers and opcodes", {"selected", "laid-out", "allocated", "framed"}, machine},
    };
    return rows;
}

const Analysis& analysis_named(std::string_view name) {
    std::vector<std::string_view> names;
    for (const Analysis& analysis : all_analyses()) {
        if (analysis.name == name) return analysis;
        names.push_back(analysis.name);
    }
    const std::string hint = did_you_mean(name, names);
    throw UsageError(
        fmt::format("there is no analysis '{}'{}", printable(name), hint.empty() ? "; see --show=list" : hint));
}

View analyse(const Analysis& analysis, const AnyIr& ir, const Options& options) {
    Subject subject(ir, options);
    View view = analysis.find(subject);
    view.analysis = analysis.name;
    return view;
}

}  // namespace cminus::show
