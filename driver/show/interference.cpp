// The interference graph, and how `graph-colouring` colours it.
#include "ir/analysis/interference.hpp"

#include <fmt/format.h>

#include <map>

#include "driver/show/subject.hpp"
#include "ir/tmir/target.hpp"
#include "passes/codegen/textbook/colouring.hpp"
#include "passes/codegen/textbook/spill_everywhere.hpp"

namespace cminus::show {
namespace {

using Rounds = std::vector<Table>;

void add_round(const mir::Allocation& allocation, Rounds& rounds) {
    Table& round =
        rounds.emplace_back(Table{fmt::format("colouring, round {}", rounds.size() + 1), {"step", "node", "detail"}});
    for (const auto& [step, range, detail] : allocation.decisions) round.rows.push_back({step, range, detail});
}

/// The allocator itself, with its calling convention, and a further round after each that spills.
std::map<std::string, Rounds> watch_allocator(const mir::LaidOut& module) {
    std::map<std::string, Rounds> rounds;
    Remarks unheard(false);
    const auto colour_and_note = [&](const mir::AllocationProblem& problem) {
        mir::Allocation allocation = mir::colour_graph(problem);
        add_round(allocation, rounds[problem.function]);
        return allocation;
    };
    allocate_in_rounds(module, colour_and_note, unheard);
    return rounds;
}

/// As an exercise has it: any variable may have any of the registers, and each mention of it costs one to spill.
Rounds colour_as_it_stands(const Code& code, int registers) {
    mir::AllocationProblem problem{code.name, code.graph, code.def_uses};
    for (const std::string& name : code.values) problem.ranges.add({name, only(registers) - 1});
    for (const BlockId block : code.graph.reverse_postorder()) {
        for (const DefUse& instruction : code.def_uses.blocks[block]) {
            if (instruction.defined) ++problem.ranges[instruction.defined].spill_cost;
            for (const ValueId used : instruction.used) ++problem.ranges[used].spill_cost;
        }
    }
    Rounds rounds;
    add_round(mir::colour_graph(problem), rounds);
    return rounds;
}

/// A copy is a dashed line.
Drawing draw_graph(const Code& code, const InterferenceGraph& graph) {
    Drawing drawing;
    IdVector<ValueId, std::size_t> box_of(code.values.size());
    for (const ValueId node : graph.nodes) {
        box_of[node] = drawing.boxes.size();
        drawing.boxes.push_back({code.values[node]});
        for (const ValueId neighbour : graph.neighbours[node]) {
            if (neighbour < node) drawing.edges.push_back({box_of[neighbour], box_of[node], "", Drawing::Line::plain});
        }
    }
    for (const auto& [result, source] : graph.copies)
        drawing.edges.push_back({box_of[result], box_of[source], "", Drawing::Line::dashed});
    return drawing;
}

FunctionView view_of_graph(Subject& subject, const Code& code) {
    subject.spend(2 * count_interferences(code.graph, code.def_uses, subject.options.most_work));
    const InterferenceGraph graph(code.graph, code.def_uses);
    IdVector<ValueId, std::set<ValueId>> copied(code.values.size());
    for (const auto& [result, source] : graph.copies) {
        copied[result].insert(source);
        copied[source].insert(result);
    }
    const auto names_of = [&](const std::set<ValueId>& values) {
        Set names;
        for (const ValueId value : values) names.push_back(code.values[value]);
        return names;
    };

    Table nodes{"nodes", {"name", "degree", "copies", "neighbours"}};
    for (const ValueId node : graph.nodes) {
        nodes.rows.push_back({code.values[node], Word{std::ssize(graph.neighbours[node])}, names_of(copied[node]),
                              names_of(graph.neighbours[node])});
    }
    FunctionView view = code.start_view();
    view.tables.push_back(std::move(nodes));
    if (subject.options.drawn) view.drawing = draw_graph(code, graph);
    return view;
}

}  // namespace

View interference(Subject& subject) {
    View view;
    for (const Code& code : subject.functions) view.functions.push_back(view_of_graph(subject, code));
    if (!subject.options.steps) return view;

    const auto* laid_out = get_if<mir::LaidOut>(&subject.ir.module);
    std::map<std::string, Rounds> watched;
    if (laid_out) watched = watch_allocator(*laid_out);
    const int registers =
        subject.options.registers != 0 ? subject.options.registers : tmir::tiny_machine.register_count;
    for (std::size_t i = 0; i < view.functions.size(); ++i) {
        const Code& code = subject.functions[i];
        view.functions[i].steps = laid_out ? std::move(watched[code.name]) : colour_as_it_stands(code, registers);
    }
    return view;
}

}  // namespace cminus::show
