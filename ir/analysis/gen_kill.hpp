// The textbook's data-flow problems, whose facts are sets. A block takes some members out and puts some in:
//
//     forward:   out = gen + (in - kill)        in  = the meet of the predecessors' outs
//     backward:  in  = gen + (out - kill)       out = the meet of the successors' ins
//
// The meet is the union if a member need hold on some path, and the intersection if it must hold on all.
#pragma once

#include <boost/dynamic_bitset.hpp>
#include <functional>
#include <optional>

#include "ir/analysis/data_flow.hpp"

namespace cminus {

/// A set of things that have been numbered.
using Bits = boost::dynamic_bitset<>;

template <class Visitor>
void for_each_member(const Bits& set, Visitor&& visitor) {
    for (std::size_t member = set.find_first(); member != Bits::npos; member = set.find_next(member)) visitor(member);
}

/// What a stretch of code does to a set. Report its instructions in the direction of the flow.
struct GenKill {
    Bits gen, kill;

    /// `gen` will then be all that holds after the instructions so far.
    static GenKill starting_with(const Bits& holds) { return {holds, Bits(holds.size())}; }

    void generate(std::size_t member) { gen.set(member); }
    void remove(std::size_t member) {
        gen.reset(member);
        kill.set(member);
    }
};

enum class Paths : bool { some, all };

struct SetProblem {
    SetProblem(const Graph& graph, Direction flow, Paths holds_on, std::size_t members);

    Direction direction;
    Paths paths;
    std::size_t size;
    IdVector<BlockId, GenKill> blocks;
    IdVector<BlockId, std::optional<Bits>> boundary;  ///< What flows in from outside the graph.
};

struct InAndOut {
    IdVector<BlockId, Bits> in, out;
};

InAndOut solve_sets(const Graph& graph, const SetProblem& problem,
                    const std::function<void(const InAndOut&)>& after_each_round = {});

/// Every block has a bit for every member, which a huge function has no room for.
inline bool sets_fit_in_memory(const Graph& graph, std::size_t members) {
    constexpr std::size_t most_bits = std::size_t{1} << 28;
    return graph.reverse_postorder().size() * members <= most_bits;
}

}  // namespace cminus
