// Moves what gives the same result in every iteration out of a loop (loop-invariant code motion).
//
//     preheader: jump body                         preheader: t = mul k, k
//     body:      t = mul k, k                =>               jump body
//                write line t                      body:      write line t
//                branch ... -> body, done                     branch ... -> body, done
//
// Inner loops go first. Pure code may always move. A check, a division, a load or a call of a pure function might
// fault, and moves only if it is the first thing of its kind that the loop does, so that faults stay in their order.
#include "ir/analysis/cost.hpp"
#include "ir/analysis/memory.hpp"
#include "ir/analysis/purity.hpp"
#include "ir/ssa/traverse.hpp"
#include "passes/opt/workable_loops.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

class Hoister {
public:
    Hoister(Function& function, FunctionId id, const Memory& memory, const IdVector<FunctionId, bool>& pure,
            const LoopNest& nest, Remarks& remarks)
        : function_(function),
          id_(id),
          memory_(memory),
          is_pure_function_(pure),
          nest_(nest),
          remarks_(remarks),
          footprints_(memory.footprints(id, nest.loops)),
          runs_(estimate_runs(function, nest)),
          home_(function.values.size(), function.entry()) {
        for (const BlockId block : function.order)
            for_each_result(function[block], [&](ValueId v) { home_[v] = block; });
    }

    bool hoist_from(LoopId loop) {
        const BlockId preheader = nest_.preheader(loop);
        std::vector<Instruction>& hoisted = function_[preheader].instructions;
        const std::size_t before = hoisted.size();
        const bool calls = always_calls(function_, nest_, loop);
        for (const BlockId block : nest_.loops.blocks(loop)) {
            if (nest_.loops.loop_of(block) != loop || runs_[block] < runs_[preheader]) continue;
            bool comes_first = block == nest_.loops[loop].header;
            std::erase_if(function_[block].instructions, [&](const Instruction& instruction) {
                const bool moves = is_invariant(loop, instruction) && is_worth_moving(instruction, calls) &&
                                   may_move(loop, instruction, comes_first);
                if (!moves) {
                    comes_first &= !is_observable(function_, instruction);
                    return false;
                }
                remarks_.done(instruction.position, "this is the same in every iteration");
                if (instruction.result) home_[instruction.result] = preheader;
                hoisted.push_back(instruction);
                return true;
            });
        }
        return hoisted.size() > before;
    }

private:
    bool is_invariant(LoopId loop, const Instruction& instruction) const {
        bool invariant = true;
        for_each_used_value(instruction,
                            [&](ValueId value) { invariant &= !nest_.loops.contains(loop, home_[value]); });
        return invariant;
    }

    bool is_worth_moving(const Instruction& instruction, bool loop_calls) {
        if (!loop_calls || !is<Load>(instruction.operation)) return true;
        remarks_.missed(instruction.position, "over the loop's call this would be spilled, and loaded all the same");
        return false;
    }

    bool may_move(LoopId loop, const Instruction& instruction, bool comes_first) {
        if (is_pure(function_, instruction)) return true;
        const auto* load = get_if<Load>(&instruction.operation);
        const auto* call = get_if<Call>(&instruction.operation);
        const bool only_faults = load || is_check(instruction) || is<Binary>(instruction.operation) ||
                                 (call && is_pure_function_[call->callee]);
        if (!only_faults) return false;
        if (load && footprints_[loop].writes(memory_.region(id_, load->address.base))) {
            remarks_.missed(instruction.position, "the loop may write what this reads");
            return false;
        }
        if (comes_first || (load && memory_.fixed_word(id_, load->address))) return true;
        remarks_.missed(instruction.position, "this might fault, and the loop might not get this far");
        return false;
    }

    Function& function_;
    FunctionId id_;
    const Memory& memory_;
    const IdVector<FunctionId, bool>& is_pure_function_;
    const LoopNest& nest_;
    Remarks& remarks_;
    IdVector<LoopId, Footprint> footprints_;
    IdVector<BlockId, double> runs_;
    IdVector<ValueId, BlockId> home_;
};

}  // namespace

Changed hoist_invariants(Module& module, Context& context) {
    const IdVector<FunctionId, LoopNest> nests = loop_nests(module);
    const Memory memory(module);
    const IdVector<FunctionId, bool> pure = find_pure_functions(module, memory.calls());
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        Function& function = module.functions[id];
        if (nests[id].loops.size() == 0 || !context.may_keep_values(function.name, function.position)) continue;
        Hoister hoister(function, id, memory, pure, nests[id], context.remarks);
        for (const LoopId loop : workable_loops(function, nests[id].loops, context.remarks)) {
            changed |= changed_if(hoister.hoist_from(loop));
        }
    }
    return changed;
}

}  // namespace cminus::ssa
