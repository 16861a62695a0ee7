// Dominators and their frontiers, and what SSA construction makes of them.
#include <fmt/format.h>

#include "driver/show/sets.hpp"
#include "ir/analysis/frontiers.hpp"
#include "passes/edit/repair.hpp"

namespace cminus::show {
namespace {

/// The way that it is done by hand: a block's dominators are itself and those that all its predecessors share.
std::vector<Table> rounds_of_dominators(Subject& subject, const Code& code) {
    spend_on_sets(subject, code, code.order.size());
    SetProblem problem(code.graph, Direction::forward, Paths::all, code.order.size());
    problem.boundary[code.graph.entry()].emplace(code.order.size());
    for (const BlockId block : code.graph.reverse_postorder()) problem.blocks[block].generate(code.place[block]);
    return rounds_of(subject, code, problem, code.labels_of(code.order));
}

/// A phi is made only where its variable is live (pruned SSA).
Table placing_of_phis(Subject& subject, const Code& code, Frontiers& frontiers) {
    IdVector<ValueId, std::vector<BlockId>> assigned_in(code.values.size());
    for (const Definition& definition : list_definitions(code.def_uses, code.graph.reverse_postorder())) {
        assigned_in[definition.value].push_back(definition.block ? definition.block : code.graph.entry());
    }
    const LiveSets live = live_sets(code.graph, code.def_uses);

    Table table{"placing the phis", {"variable", "assigned_in", "frontier", "iterated_frontier", "phis"}};
    for (const ValueId variable : assigned_in.ids()) {
        if (assigned_in[variable].size() < 2) continue;
        const std::set<BlockId> blocks(assigned_in[variable].begin(), assigned_in[variable].end());
        std::set<BlockId> frontier;
        for (const BlockId block : blocks)
            std::ranges::copy(frontiers.of(block), std::inserter(frontier, frontier.end()));
        const std::vector<BlockId> iterated = frontiers.iterated(assigned_in[variable]);
        std::vector<BlockId> phis = iterated;
        std::erase_if(phis, [&](BlockId block) { return !live.is_live_in(block, variable); });
        subject.spend(blocks.size() + 3 * iterated.size());
        table.rows.push_back({code.values[variable], code.labels_of({blocks.begin(), blocks.end()}),
                              code.labels_of({frontier.begin(), frontier.end()}), code.labels_of(iterated),
                              code.labels_of(phis)});
    }
    return table;
}

Table renaming(const Code& code, const Code& ssa, const Dominators& dominators) {
    Table table{"renaming, down the dominator tree", {"block", "before", "after"}};
    for (const BlockId block : dominators.preorder()) {
        const std::size_t phis = ssa.lines[block].size() - code.lines[block].size();
        for (std::size_t i = 0; i < ssa.lines[block].size(); ++i) {
            table.rows.push_back(
                {code.labels[block], i < phis ? Cell() : Cell(code.lines[block][i - phis]), ssa.lines[block][i]});
        }
    }
    return table;
}

AnyIr in_ssa_form(const tac::Module& source) {
    ssa::Module module{static_cast<const tac::Declarations&>(source)};
    for (const tac::Function& function : source.functions) {
        ssa::repair(module.functions[module.functions.add(tac::with_blocks<ssa::Block>(function))]);
    }
    return {std::move(module)};
}

/// The tree, with a dashed arrow from each block to its frontier.
Drawing draw_tree(const Code& code, const Dominators& dominators, Frontiers& frontiers) {
    Drawing drawing;
    for (const BlockId block : code.order) drawing.boxes.push_back({code.labels[block]});
    for (const BlockId block : dominators.preorder()) {
        for (const BlockId child : dominators.children(block))
            drawing.edges.push_back({code.place[block], code.place[child]});
        for (const BlockId edge : frontiers.of(block)) {
            drawing.edges.push_back({code.place[block], code.place[edge], "DF", Drawing::Line::dashed_arrow});
        }
    }
    return drawing;
}

FunctionView view_of_dominators(Subject& subject, const Code& code, const Code* ssa) {
    const Dominators dominators(code.graph);
    Frontiers frontiers(code.graph, dominators);
    std::size_t pairs = 0;
    for (const BlockId block : dominators.preorder())
        pairs += dominators.end_of_subtree(block) - dominators.place(block);
    subject.spend(pairs);

    FunctionView view{code.name, {"blocks", {"name", "dominators", "idom", "children", "frontier"}}};
    for (const BlockId block : code.order) {
        if (!code.graph.reachable(block)) {
            view.blocks.rows.push_back({code.labels[block], Set{}, Nothing{}, Set{}, Set{}});
            continue;
        }
        std::vector<BlockId> above;
        for (BlockId each = block; each; each = dominators.parent(each)) above.push_back(each);
        const std::vector<BlockId> frontier = frontiers.of(block);
        subject.spend(frontier.size());
        const BlockId parent = dominators.parent(block);
        const std::span<const BlockId> children = dominators.children(block);
        view.blocks.rows.push_back({code.labels[block], code.labels_of(above),
                                    parent ? Cell(code.labels[parent]) : Cell(),
                                    code.labels_of({children.begin(), children.end()}), code.labels_of(frontier)});
    }
    if (subject.options.steps) view.steps = rounds_of_dominators(subject, code);
    if (ssa) {
        view.steps.push_back(placing_of_phis(subject, code, frontiers));
        view.steps.push_back(renaming(code, *ssa, dominators));
    }
    if (subject.options.drawn) view.drawing = draw_tree(code, dominators, frontiers);
    return view;
}

}  // namespace

View dominators(Subject& subject) {
    View view;
    const auto* tac = get_if<tac::Module>(&subject.ir.module);
    std::vector<Code> in_ssa;
    if (tac && subject.options.steps) in_ssa = Subject(in_ssa_form(*tac), subject.options).functions;
    for (std::size_t i = 0; i < subject.functions.size(); ++i) {
        view.functions.push_back(
            view_of_dominators(subject, subject.functions[i], in_ssa.empty() ? nullptr : &in_ssa[i]));
    }
    return view;
}

}  // namespace cminus::show
