// Each data-flow analysis against its definition by paths, on random graphs. Many of them are irreducible, and some
// have blocks that are never reached or never left.
#include <gtest/gtest.h>

#include <random>

#include "ir/analysis/def_use.hpp"
#include "ir/analysis/expressions.hpp"
#include "ir/analysis/frontiers.hpp"
#include "ir/analysis/interference.hpp"

namespace cminus::tac {
namespace {

constexpr std::size_t variable_count = 4;

Function random_function(std::mt19937& random) {
    const auto below = [&](std::size_t count) { return random() % count; };
    const auto variable = [&] { return ValueId(below(variable_count)); };
    Function function;
    for (std::size_t i = 0; i < variable_count; ++i) function.parameters.push_back(function.add_value("v", Type::i32));
    const std::size_t block_count = 3 + below(7);
    for (std::size_t i = 0; i < block_count; ++i) {
        Block& block = function[function.add_block("b")];
        for (std::size_t count = below(4); count > 0; --count) {
            const Operation sum = Binary{Arithmetic::add, variable(), ValueId(below(2))};
            block.instructions.push_back({variable(), below(4) == 0 ? Copy{variable()} : sum});
        }
        const BlockId one(1 + below(block_count - 1));
        const BlockId other(1 + below(block_count - 1));
        block.terminator = Jump{one};
        if (one != other) block.terminator = Branch{Relation::lt, variable(), Integer{0}, one, other};
        if (i > 0 && below(5) == 0) block.terminator = Return{variable()};
    }
    return function;
}

/// What an instruction means to the question that a search asks.
enum class Sign : std::uint8_t { none, found, blocked };
using Judge = std::function<Sign(const Instruction&)>;

bool reads(const Instruction& instruction, ValueId value) {
    bool found = false;
    for_each_used_value(instruction, [&](ValueId used) { found |= used == value; });
    return found;
}

class RandomGraph : public testing::TestWithParam<int> {
protected:
    std::mt19937 random{static_cast<std::uint32_t>(GetParam())};
    const Function function = random_function(random);
    const Graph graph{function};
    const DefUses code = def_uses(function);
    const Expressions expressions{function};

    /// The terminator as one more instruction, which only reads.
    std::vector<Instruction> instructions_of(BlockId block) const {
        std::vector<Instruction> all = function[block].instructions;
        for_each_used_value(function[block].terminator, [&](ValueId value) { all.push_back({{}, CheckLower{value}}); });
        return all;
    }

    /// Whether some path through `block` and on meets `found` before `blocked`. Running off the graph counts as
    /// `at_the_end`. Going back, the judge is shown the function's own instructions.
    bool some_path(BlockId block, Direction way, const Judge& judge, const std::function<bool(BlockId)>& at_the_end,
                   std::set<BlockId> on_the_path = {}) const {
        if (on_the_path.contains(block)) return false;
        on_the_path.insert(block);
        Sign sign = Sign::none;
        const auto consider = [&](const Instruction& instruction) {
            sign = sign == Sign::none ? judge(instruction) : sign;
        };
        if (way == Direction::forward) {
            std::ranges::for_each(instructions_of(block), consider);
        } else {
            std::ranges::for_each(std::views::reverse(function[block].instructions), consider);
        }
        if (sign != Sign::none) return sign == Sign::found;
        return at_the_end(block) || beyond(block, way, judge, at_the_end, on_the_path);
    }

    bool beyond(BlockId block, Direction way, const Judge& judge, const std::function<bool(BlockId)>& at_the_end,
                const std::set<BlockId>& on_the_path = {}) const {
        return std::ranges::any_of(way == Direction::forward ? graph.successors(block) : graph.predecessors(block),
                                   [&](BlockId next) { return some_path(next, way, judge, at_the_end, on_the_path); });
    }

    /// `search` is the direction in which the paths are followed, which is against the flow. `is_witness` is whether
    /// finding a path puts the member in the set, and not out of it.
    void expect_sets(const InAndOut& sets, std::size_t member, Direction search, bool is_witness, const Judge& judge,
                     const std::function<bool(BlockId)>& at_the_end) const {
        for (const BlockId block : graph.reverse_postorder()) {
            const bool through = some_path(block, search, judge, at_the_end);
            const bool past = at_the_end(block) || beyond(block, search, judge, at_the_end);
            EXPECT_EQ(sets.in[block][member], (search == Direction::forward ? through : past) == is_witness);
            EXPECT_EQ(sets.out[block][member], (search == Direction::forward ? past : through) == is_witness);
        }
    }

    static Judge finds_a_use_of(ValueId value) {
        return [=](const Instruction& instruction) {
            if (reads(instruction, value)) return Sign::found;
            return instruction.result == value ? Sign::blocked : Sign::none;
        };
    }

    static bool never(BlockId /*block*/) { return false; }

    bool can_return(BlockId block) const {
        return some_path(
            block, Direction::forward, [](const Instruction&) { return Sign::none; },
            [&](BlockId last) { return graph.successors(last).empty(); });
    }

    bool dominates(BlockId above, BlockId below) const {
        const auto is_entry = [&](BlockId block) { return block == graph.entry(); };
        return !some_path(below, Direction::backward, [](const Instruction&) { return Sign::none; }, is_entry, {above});
    }
};

TEST_P(RandomGraph, Liveness) {
    const InAndOut sets = solve_sets(graph, liveness(graph, code));
    const LiveSets sparse = live_sets(graph, code);
    for (const ValueId value : function.values.ids()) {
        expect_sets(sets, value.index, Direction::forward, true, finds_a_use_of(value), never);
        for (const BlockId block : graph.reverse_postorder())
            EXPECT_EQ(sparse.is_live_in(block, value), sets.in[block][value.index]);
    }
}

TEST_P(RandomGraph, ReachingDefinitions) {
    const std::vector<Definition> definitions = list_definitions(code, function.order);
    const InAndOut sets = solve_sets(graph, reaching_definitions(graph, code, definitions));
    for (std::size_t number = 0; number < definitions.size(); ++number) {
        const Definition& definition = definitions[number];
        const auto judge = [&](const Instruction& instruction) {
            if (definition.block && &instruction == &function[definition.block].instructions[definition.index])
                return Sign::found;
            return instruction.result == definition.value ? Sign::blocked : Sign::none;
        };
        expect_sets(sets, number, Direction::backward, true, judge,
                    [&](BlockId block) { return !definition.block && block == graph.entry(); });
    }
}

TEST_P(RandomGraph, AvailableExpressions) {
    const InAndOut sets = solve_sets(graph, available_expressions(graph, function, expressions));
    for (std::size_t number = 0; number < expressions.size(); ++number) {
        const auto finds_it_spoilt = [&](const Instruction& instruction) {
            if (reads(expressions[number], instruction.result)) return Sign::found;
            return instruction.operation == expressions[number].operation ? Sign::blocked : Sign::none;
        };
        expect_sets(sets, number, Direction::backward, false, finds_it_spoilt,
                    [&](BlockId block) { return block == graph.entry(); });
    }
}

TEST_P(RandomGraph, VeryBusyExpressions) {
    const InAndOut sets = solve_sets(graph, very_busy_expressions(graph, function, expressions));
    for (std::size_t number = 0; number < expressions.size(); ++number) {
        const auto finds_it_spoilt = [&](const Instruction& instruction) {
            if (instruction.operation == expressions[number].operation) return Sign::blocked;
            return reads(expressions[number], instruction.result) ? Sign::found : Sign::none;
        };
        const auto is_final = [&](BlockId block) { return graph.successors(block).empty() || !can_return(block); };
        expect_sets(sets, number, Direction::forward, false, finds_it_spoilt, is_final);
    }
}

TEST_P(RandomGraph, DominatorsAndFrontiers) {
    const Dominators dominators(graph);
    Frontiers frontiers(graph, dominators);
    for (const BlockId above : graph.reverse_postorder()) {
        const std::vector<BlockId> frontier = frontiers.of(above);
        for (const BlockId below : graph.reverse_postorder()) {
            EXPECT_EQ(dominators.dominates(above, below), dominates(above, below));
            const bool leads_there = std::ranges::any_of(graph.predecessors(below),
                                                         [&](BlockId before) { return dominates(above, before); });
            EXPECT_EQ(std::ranges::count(frontier, below), leads_there && (above == below || !dominates(above, below)));
        }
    }
}

TEST_P(RandomGraph, Interference) {
    DefUses without_parameters = code;
    without_parameters.parameters.clear();
    IdVector<ValueId, std::set<ValueId>> expected(variable_count);
    for (const BlockId block : graph.reverse_postorder()) {
        const std::vector<Instruction> all = instructions_of(block);
        for (auto defining = all.begin(); defining != all.end() && defining->result; ++defining) {
            for (const ValueId other : function.values.ids()) {
                const Judge judge = finds_a_use_of(other);
                const auto next = std::find_if(defining + 1, all.end(),
                                               [&](const Instruction& each) { return judge(each) != Sign::none; });
                const bool is_live =
                    next == all.end() ? beyond(block, Direction::forward, judge, never) : judge(*next) == Sign::found;
                if (!is_live || other == defining->result || defining->operation == Operation(Copy{other})) continue;
                expected[other].insert(defining->result);
                expected[defining->result].insert(other);
            }
        }
    }
    EXPECT_EQ(InterferenceGraph(graph, without_parameters).neighbours, expected);
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomGraph, testing::Range(0, 300));

}  // namespace
}  // namespace cminus::tac
