// Register promotion, after Lu and Cooper. A word that a loop writes, always by the same address, is loaded before the
// loop, kept in a variable, and stored back at the exits. It is a global as a rule, but `c[i] = c[i] + ...` counts too.
// Words that a loop only reads are left to `hoist-invariants`.
#include <map>

#include "ir/analysis/memory.hpp"
#include "ir/ssa/definitions.hpp"
#include "ir/ssa/edit.hpp"
#include "ir/ssa/repair.hpp"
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
};

class Promoter {
public:
    Promoter(Function& function, FunctionId id, const Memory& memory, const LoopNest& nest, Remarks& remarks)
        : function_(function), id_(id), memory_(memory), nest_(nest), remarks_(remarks), definitions_(function) {}

    bool promote_in(LoopId loop) {
        Footprint of_calls(memory_.region_count());
        std::vector<Instruction> stores;
        for (const auto& [region, words] : find_words(loop, of_calls)) {
            for (const LoopWord& word : words) {
                if (words.size() > most_words || !is_candidate(loop, word)) continue;
                const Position position = word.accesses.front()->position;
                const auto may_be_it = [&](const LoopWord& other) {
                    return memory_.may_alias(id_, word.address, other.address);
                };
                if (of_calls.touches(region)) {
                    remarks_.missed(position, "a call in the loop may use this word");
                } else if (std::ranges::count_if(words, may_be_it) > 1) {
                    remarks_.missed(position, "another access in the loop may reach this word");
                } else {
                    remarks_.done(position, "this word stays in a register during the loop");
                    stores.push_back(promote(loop, word));
                }
            }
        }
        if (!stores.empty()) store_at_exits(loop, stores);
        return !stores.empty();
    }

private:
    static constexpr std::size_t most_words = 16;  // In one region: each is compared with each.

    std::map<RegionId, std::vector<LoopWord>> find_words(LoopId loop, Footprint& of_calls) {
        std::map<RegionId, std::vector<LoopWord>> regions;
        for (const BlockId block : nest_.loops[loop].blocks) {
            bool certain_to_run = block == nest_.loops[loop].header;
            for (Instruction& instruction : function_[block].instructions) {
                certain_to_run &= !is_observable(function_, instruction);
                if (is_call(instruction)) memory_.add_footprint(id_, instruction, of_calls);
                const Address* address = address_of(instruction);
                if (!address) continue;
                std::vector<LoopWord>& words = regions[memory_.region(id_, address->base)];
                if (words.size() > most_words) continue;
                const Type type = moved_type(function_, instruction);
                const auto found = std::ranges::find(words, *address, &LoopWord::address);
                LoopWord& word = found == words.end() ? words.emplace_back(LoopWord{*address, type}) : *found;
                word.written |= is<Store>(instruction.operation);
                word.safe_to_load |= certain_to_run || memory_.fixed_word(id_, *address);
                word.mixes_types |= type != word.type;
                word.accesses.push_back(&instruction);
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
        const Position position = word.accesses.front()->position;
        function_[nest_.preheader(loop)].instructions.push_back({variable, Load{word.address}, position});
        for (Instruction* access : word.accesses) use_variable(*access, variable);
        return {{}, Store{word.address, variable}, position};
    }

    void store_at_exits(LoopId loop, const std::vector<Instruction>& stores) {
        for (const BlockId block : nest_.loops[loop].blocks) {
            // The graph is out of date where an outer loop has already split an edge.
            const Terminator terminator = function_[block].terminator;
            for_each_successor(terminator, [&](BlockId to) {
                if (nest_.loops.contains(loop, to)) return;
                const BlockId exit = split_edge(function_, block, to, "exit");
                function_[exit].instructions = stores;
            });
        }
    }

    Function& function_;
    FunctionId id_;
    const Memory& memory_;
    const LoopNest& nest_;
    Remarks& remarks_;
    Definitions definitions_;
};

}  // namespace

Changed promote_memory(Module& module, Context& context) {
    Changed changed = Changed::no;
    const IdVector<FunctionId, LoopNest> nests = shape_loops(module);
    const Memory memory(module);
    for (const FunctionId id : module.functions.ids()) {
        Function& function = module.functions[id];
        Promoter promoter(function, id, memory, nests[id], context.remarks);
        bool promoted = false;
        for (std::size_t outermost = nests[id].loops.size(); outermost > 0; --outermost) {
            promoted |= promoter.promote_in(LoopId(outermost - 1));
        }
        if (promoted) {
            repair(function);
            forward_copies(function);
        }
        changed |= changed_if(promoted || nests[id].reshaped());
    }
    return changed;
}

}  // namespace cminus::ssa
