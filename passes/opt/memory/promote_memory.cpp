// Keeps a word that a loop writes in a variable (register promotion, after Lu and Cooper).
//
//     entry: jump body                         entry: first = load g[0]
//     body:  t = load g[0]                     body:  t = phi entry: first, body: u
//            u = add t, n                =>           u = add t, n
//            store g[0], u                            branch ... -> body, exit
//            branch ... -> body, done          exit:  store g[0], u
//
// The loop must always name the word by the same address. It is a global as a rule, but `c[i] = c[i] + ...` counts too.
// Words that a loop only reads are left to `hoist-invariants`.
#include <map>
#include <ranges>

#include "ir/analysis/cost.hpp"
#include "ir/analysis/memory.hpp"
#include "ir/ssa/definitions.hpp"
#include "passes/edit/edit.hpp"
#include "passes/edit/repair.hpp"
#include "passes/opt/workable_loops.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// All of a loop's accesses by one address.
struct LoopWord {
    Address address;
    Type type;
    bool written = false;
    bool safe_to_load = false;  ///< Before the loop.
    bool mixes_types = false;
    std::vector<Instruction*> accesses;
    double runs = 0;  ///< Of all the accesses.

    Position position() const { return accesses.front()->position; }
};

class Promoter {
public:
    Promoter(Function& function, FunctionId id, const Memory& memory, const LoopNest& nest, Context& context)
        : function_(function),
          id_(id),
          memory_(memory),
          nest_(nest),
          context_(context),
          definitions_(function),
          runs_(estimate_runs(function, nest)) {}

    bool promote_in(LoopId loop) {
        std::vector<LoopWord> words = find_promotable_words(loop);
        if (words.empty()) return false;
        std::ranges::stable_sort(words, std::greater(), &LoopWord::runs);

        const std::vector<Graph::Edge> exits = find_exits(loop);
        std::vector<Instruction> stores;
        for (const LoopWord& word : words) {
            const Budget::Copy load_and_stores{routine_worth, 1 + std::ssize(exits) - std::ssize(word.accesses)};
            if (stores.size() == most_promoted) {
                context_.remarks.missed(word.position(), "busier words of this loop take all the registers");
                continue;
            }
            const bool granted = context_.may_copy(load_and_stores, word.position(), "storing this word at each exit");
            if (granted) {
                context_.remarks.done(word.position(), "this word stays in a register during the loop");
                stores.push_back(promote(loop, word));
            }
        }
        if (stores.empty()) return false;
        for (const auto& [from, to] : exits) {
            const BlockId exit = split_edge(function_, from, to, "exit");
            function_[exit].instructions = stores;
        }
        return true;
    }

private:
    static constexpr std::size_t most_words = 16;     // In one region: each is compared with each.
    static constexpr std::size_t most_promoted = 12;  // In one loop: more would only be spilled.

    std::vector<LoopWord> find_promotable_words(LoopId loop) {
        Footprint of_calls(memory_.region_count());
        std::vector<LoopWord> promotable;
        for (const auto& [region, words] : find_words(loop, of_calls)) {
            for (const LoopWord& word : words) {
                if (words.size() > most_words || !is_candidate(loop, word)) continue;
                const auto may_be_it = [&](const LoopWord& other) {
                    return memory_.may_alias(id_, word.address, other.address);
                };
                if (of_calls.touches(memory_.region(id_, word.address.base))) {
                    context_.remarks.missed(word.position(), "a call in the loop may use this word");
                } else if (std::ranges::count_if(words, may_be_it) > 1) {
                    context_.remarks.missed(word.position(), "another access in the loop may reach this word");
                } else {
                    promotable.push_back(word);
                }
            }
        }
        return promotable;
    }

    std::map<RegionId, std::vector<LoopWord>> find_words(LoopId loop, Footprint& of_calls) {
        std::map<RegionId, std::vector<LoopWord>> regions;
        for (const BlockId block : nest_.loops.blocks(loop)) {
            bool certain_to_run = block == nest_.loops[loop].header;
            for (Instruction& instruction : function_[block].instructions) {
                certain_to_run &= !is_observable(function_, instruction);
                if (is_call(instruction)) memory_.add_footprint(id_, instruction, of_calls);
                const Address* address = address_of(instruction);
                if (!address) continue;
                std::vector<LoopWord>& words = regions[memory_.widest(memory_.region(id_, address->base))];
                if (words.size() > most_words) continue;
                const Type type = moved_type(function_, instruction);
                const auto found = std::ranges::find(words, *address, &LoopWord::address);
                LoopWord& word = found == words.end() ? words.emplace_back(LoopWord{*address, type}) : *found;
                word.written |= is<Store>(instruction.operation);
                word.safe_to_load |= certain_to_run || memory_.fixed_word(id_, *address);
                word.mixes_types |= type != word.type;
                word.accesses.push_back(&instruction);
                word.runs += runs_[block];
            }
        }
        return regions;
    }

    bool is_candidate(LoopId loop, const LoopWord& word) const {
        const auto varies = [&](const Operand& part) { return nest_.loops.contains(loop, definitions_.block(part)); };
        return word.written && word.safe_to_load && !word.mixes_types && !varies(word.address.base) &&
               !varies(word.address.index);
    }

    /// Gives the store that the exits need.
    Instruction promote(LoopId loop, const LoopWord& word) {
        const ValueId variable = function_.add_value("kept", word.type);
        const Position position = word.position();
        function_[nest_.preheader(loop)].instructions.push_back({variable, Load{word.address}, position});
        for (Instruction* access : word.accesses) use_variable(*access, variable);
        return {{}, Store{word.address, variable}, position};
    }

    std::vector<Graph::Edge> find_exits(LoopId loop) const {
        std::vector<Graph::Edge> exits;
        for (const BlockId block : nest_.loops.blocks(loop)) {
            // The graph is out of date where an outer loop has already split an edge.
            for_each_successor(function_[block].terminator, [&](BlockId to) {
                if (!nest_.loops.contains(loop, to)) exits.emplace_back(block, to);
            });
        }
        return exits;
    }

    Function& function_;
    FunctionId id_;
    const Memory& memory_;
    const LoopNest& nest_;
    Context& context_;
    Definitions definitions_;
    IdVector<BlockId, double> runs_;
};

}  // namespace

Changed promote_memory(Module& module, Context& context) {
    Changed changed = Changed::no;
    const IdVector<FunctionId, LoopNest> nests = loop_nests(module);
    const Memory memory(module);
    for (const FunctionId id : module.functions.ids()) {
        Function& function = module.functions[id];
        if (nests[id].loops.size() == 0 || !context.may_keep_values(function.name, function.position)) continue;
        Promoter promoter(function, id, memory, nests[id], context);
        const std::vector<LoopId> inner_first = workable_loops(function, nests[id].loops, context.remarks);
        bool promoted = false;
        for (const LoopId loop : std::views::reverse(inner_first)) promoted |= promoter.promote_in(loop);
        if (promoted) repair(function);
        changed |= changed_if(promoted);
    }
    return changed;
}

}  // namespace cminus::ssa
