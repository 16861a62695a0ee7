// The four data-flow analyses of the textbook.
#include "driver/show/sets.hpp"

#include <fmt/format.h>

#include "ir/analysis/expressions.hpp"
#include "ir/three_address/print.hpp"

namespace cminus::show {
namespace {

/// A block that cannot be reached has empty sets.
FunctionView view_of_sets(Subject& subject, const Code& code, const SetProblem& problem, const Set& members) {
    const InAndOut sets = solve_sets(code.graph, problem);
    // A refusal should come before the names have taken their memory.
    std::size_t names = 0;
    for (const BlockId block : code.order)
        names += problem.blocks[block].kill.count() + sets.in[block].count() + sets.out[block].count();
    subject.check_room_for(names);

    FunctionView view = code.start_view();
    view.blocks.columns = {"name", "gen", "kill", "in", "out"};
    for (const BlockId block : code.order) {
        for (const Bits* set :
             {&problem.blocks[block].gen, &problem.blocks[block].kill, &sets.in[block], &sets.out[block]}) {
            view.blocks.rows[code.place[block]].emplace_back(names_in(subject, *set, members));
        }
    }
    if (subject.options.steps) view.steps = rounds_of(subject, code, problem, members);
    if (!subject.options.drawn) return view;

    view.drawing = code.draw([&](BlockId block, std::vector<std::string>& lines) {
        const std::vector<Cell>& row = view.blocks.rows[code.place[block]];
        lines.insert(lines.begin() + 1, "in   " + text_of(row[3]));
        lines.insert(lines.end(), {"gen  " + text_of(row[1]), "kill " + text_of(row[2]), "out  " + text_of(row[4])});
    });
    return view;
}

/// As in `a + b`.
template <class Spell>
std::string infix_text(const tac::Operation& operation, Spell&& spell) {
    if (const auto* binary = get_if<tac::Binary>(&operation)) {
        return fmt::format("{} {} {}", spell(binary->left), "+-*/%"[static_cast<int>(binary->op)],
                           spell(binary->right));
    }
    if (const auto* test = get_if<tac::Compare>(&operation)) {
        return fmt::format("{} {} {}", spell(test->left), symbol_of(test->relation), spell(test->right));
    }
    return "convert " + spell(get<tac::Convert>(operation).source);
}

View view_of_expressions(Subject& subject, Direction direction) {
    View view;
    subject.with_three_address_code([&](const auto& module) {
        const tac::ModuleNames names(module);
        for (const Code& code : subject.functions) {
            const auto& function = module.functions[code.id];
            const tac::Expressions expressions(function);
            spend_on_sets(subject, code, expressions.size());

            const tac::LocalNames locals(names, function);
            const auto spell = [&](const tac::Operand& operand) {
                return operand_text(module, names, locals, operand);
            };
            Set members;
            for (std::size_t i = 0; i < expressions.size(); ++i)
                members.push_back(infix_text(expressions[i].operation, spell));

            const SetProblem problem = direction == Direction::forward
                                           ? tac::available_expressions(code.graph, function, expressions)
                                           : tac::very_busy_expressions(code.graph, function, expressions);
            view.functions.push_back(view_of_sets(subject, code, problem, members));
        }
    });
    return view;
}

}  // namespace

void spend_on_sets(Subject& subject, const Code& code, std::size_t members) {
    constexpr std::size_t bits_as_dear_as_a_name = 64;
    subject.spend(code.order.size() * members / bits_as_dear_as_a_name);
}

Set names_in(Subject& subject, const Bits& set, const Set& members) {
    subject.spend(set.count());
    Set names;
    for_each_member(set, [&](std::size_t member) { names.push_back(members[member]); });
    return names;
}

std::vector<Table> rounds_of(Subject& subject, const Code& code, const SetProblem& problem, const Set& members) {
    const bool forward = problem.direction == Direction::forward;
    const std::vector<BlockId> turns = forward ? code.graph.reverse_postorder() : code.graph.backward_order();
    std::vector<Table> rounds;
    InAndOut earlier;
    solve_sets(code.graph, problem, [&](const InAndOut& sets) {
        Table round{fmt::format("round {}", rounds.size() + 1), {"block", "in", "out", "changed"}};
        for (const BlockId block : turns) {
            const bool changed =
                rounds.empty() || sets.in[block] != earlier.in[block] || sets.out[block] != earlier.out[block];
            round.rows.push_back({code.labels[block], names_in(subject, sets.in[block], members),
                                  names_in(subject, sets.out[block], members), changed});
        }
        spend_on_sets(subject, code, members.size() + 64);
        rounds.push_back(std::move(round));
        earlier = sets;
    });
    return rounds;
}

View liveness(Subject& subject) {
    View view;
    for (const Code& code : subject.functions) {
        spend_on_sets(subject, code, code.values.size());
        const Set members(code.values.begin(), code.values.end());
        view.functions.push_back(view_of_sets(subject, code, cminus::liveness(code.graph, code.def_uses), members));
    }
    return view;
}

View reaching_definitions(Subject& subject) {
    View view;
    for (const Code& code : subject.functions) {
        const std::vector<Definition> definitions = list_definitions(code.def_uses, code.order);
        spend_on_sets(subject, code, definitions.size());

        Code numbered = code;
        Set members;
        Table key{"definitions", {"name", "value", "block", "instruction"}};
        for (const auto& [value, block, index] : definitions) {
            members.push_back(fmt::format("d{}", members.size() + 1));
            key.rows.push_back({members.back(), code.values[value], block ? Cell(code.labels[block]) : Cell(),
                                block ? code.lines[block][index] : "parameter"});
            if (block) numbered.lines[block][index].insert(0, members.back() + ": ");
        }
        const SetProblem problem = cminus::reaching_definitions(code.graph, code.def_uses, definitions);
        view.functions.push_back(view_of_sets(subject, numbered, problem, members));
        view.functions.back().tables.push_back(std::move(key));
    }
    return view;
}

View available_expressions(Subject& subject) { return view_of_expressions(subject, Direction::forward); }
View very_busy_expressions(Subject& subject) { return view_of_expressions(subject, Direction::backward); }

}  // namespace cminus::show
