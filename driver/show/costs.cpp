// The two estimates by which the optimiser trades size for speed: how often each block runs, and how large it is.
#include "driver/show/subject.hpp"
#include "ir/analysis/cost.hpp"

namespace cminus::show {
namespace {

/// The estimates take `ssa`, but do not mind that a value is assigned twice.
ssa::Module with_room_for_phis(const AnyIr& ir) {
    const auto* plain = get_if<tac::Module>(&ir.module);
    if (!plain) return get<ssa::Module>(ir.module);
    ssa::Module module{static_cast<const tac::Declarations&>(*plain)};
    for (const tac::Function& function : plain->functions) module.functions.add(tac::with_blocks<ssa::Block>(function));
    return module;
}

/// `cells_of(code, block)` gives a block's row, without its name.
template <class Cells>
View view_of_blocks(const Subject& subject, const std::vector<std::string>& columns, Cells&& cells_of) {
    View view;
    for (const Code& code : subject.functions) {
        FunctionView& function = view.functions.emplace_back(code.start_view());
        std::ranges::copy(columns, std::back_inserter(function.blocks.columns));
        for (const BlockId block : code.order)
            std::ranges::copy(cells_of(code, block), std::back_inserter(function.blocks.rows[code.place[block]]));
        if (!subject.options.drawn) continue;
        function.drawing = code.draw([&](BlockId block, std::vector<std::string>& lines) {
            for (std::size_t i = 0; i < columns.size(); ++i)
                lines.push_back(columns[i] + ' ' + text_of(function.blocks.rows[code.place[block]][i + 1]));
        });
    }
    return view;
}

}  // namespace

View frequencies(Subject& subject) {
    if (subject.ir.kind() == IrKind::mir) {
        return view_of_blocks(subject, {"frequency"}, [&](const Code& code, BlockId block) {
            return std::array<Cell, 1>{match(
                subject.ir.module,
                [&](const mir::AnyModule auto& module) { return double{module.functions[code.id][block].frequency}; },
                [](const auto&) { return 0.0; })};
        });
    }
    const ssa::Module module = with_room_for_phis(subject.ir);
    const auto runs = ssa::estimate_runs(module, CallGraph(module));
    IdVector<FunctionId, IdVector<BlockId, double>> for_each_call;
    for (const ssa::Function& function : module.functions)
        for_each_call.add(ssa::estimate_runs(function, ssa::ControlFlow(function)));
    return view_of_blocks(subject, {"frequency", "runs"}, [&](const Code& code, BlockId block) {
        return std::array<Cell, 2>{for_each_call[code.id][block], runs[code.id][block]};
    });
}

View sizes(Subject& subject) {
    std::optional<ssa::Module> module;
    if (subject.ir.kind() != IrKind::mir) module = with_room_for_phis(subject.ir);
    return view_of_blocks(subject, {"size"}, [&](const Code& code, BlockId block) {
        const Word size = module ? ssa::size_of(module->functions[code.id][block], subject.options.target->costs)
                                 : std::ssize(code.lines[block]);
        return std::array<Cell, 1>{size};
    });
}

}  // namespace cminus::show
