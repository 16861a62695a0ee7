#include "ir/analysis/gen_kill.hpp"

namespace cminus {
namespace {

/// A `SetProblem` as `solve` takes it.
struct SetFlow {
    using Fact = Bits;

    const SetProblem& problem;
    const std::function<void(const InAndOut&)>& after_each_round;
    InAndOut& sets;
    Direction direction = problem.direction;

    /// The set that any other overrules: nothing for a union, and everything for an intersection.
    std::optional<Bits> initial(BlockId block) const {
        if (problem.boundary[block]) return problem.boundary[block];
        const Bits nothing(problem.size);
        return problem.paths == Paths::some ? nothing : ~nothing;
    }

    Bits transfer(BlockId block, const Bits& before) {
        const Bits after = problem.blocks[block].gen | (before - problem.blocks[block].kill);
        sets.in[block] = direction == Direction::forward ? before : after;
        sets.out[block] = direction == Direction::forward ? after : before;
        return after;
    }

    static Bits across(BlockId /*from*/, BlockId /*to*/, const Bits& set) { return set; }

    bool meet(Bits& into, const Bits& other) const {
        const Bits met = problem.paths == Paths::some ? into | other : into & other;
        const bool changed = met != into;
        into = met;
        return changed;
    }

    void end_round() const {
        if (after_each_round) after_each_round(sets);
    }
};

}  // namespace

SetProblem::SetProblem(const Graph& graph, Direction flow, Paths holds_on, std::size_t members)
    : direction(flow), paths(holds_on), size(members), blocks(graph.block_count()), boundary(graph.block_count()) {
    for (const BlockId block : graph.reverse_postorder()) blocks[block] = GenKill::starting_with(Bits(size));
}

InAndOut solve_sets(const Graph& graph, const SetProblem& problem,
                    const std::function<void(const InAndOut&)>& after_each_round) {
    InAndOut sets;
    sets.in.resize(graph.block_count());
    sets.out.resize(graph.block_count());
    solve(graph, SetFlow{problem, after_each_round, sets});
    return sets;
}

}  // namespace cminus
