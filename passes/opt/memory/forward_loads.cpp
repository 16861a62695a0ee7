// Reuses the word that was last stored to an address, or loaded from it (redundant load elimination).
//
//     store a[i], x          store a[i], x
//     store b[j], y    =>    store b[j], y
//     z = load a[i]          z = x
//
// It is an available-expressions problem: on every path, nothing since may have written there. Only the latest few
// words are remembered, which keeps the pass linear, and a value from further back would have lost its register anyway.
#include "ir/analysis/memory.hpp"
#include "ir/ssa/definitions.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

struct KnownWord {
    Address address;
    Operand value;
    bool operator==(const KnownWord&) const = default;
};
using KnownWords = std::vector<KnownWord>;

class LoadForwarder {
public:
    LoadForwarder(Function& function, FunctionId id, const Memory& memory, Context& context)
        : function_(function),
          id_(id),
          memory_(memory),
          remarks_(context.remarks),
          window_(context.parameter("window")),
          flow_(function),
          definitions_(function),
          loop_footprints_(memory.footprints(id, flow_.loops)),
          on_exit_(function.blocks.size()) {}

    void run() {
        for (const BlockId block : flow_.graph.reverse_postorder()) {
            KnownWords known = on_entry(block);
            for (Instruction& instruction : function_[block].instructions) step(instruction, known);
            on_exit_[block] = std::move(known);
        }
    }

private:
    KnownWords on_entry(BlockId block) const {
        std::optional<KnownWords> common;
        for (const BlockId from : flow_.graph.predecessors(block)) {
            if (flow_.dominators.dominates(block, from)) continue;
            if (!common) common = on_exit_[from];
            std::erase_if(*common,
                          [&](const KnownWord& word) { return std::ranges::count(on_exit_[from], word) == 0; });
        }
        if (common && flow_.loops.is_header(block)) {
            const Footprint& loop = loop_footprints_[flow_.loops.loop_of(block)];
            std::erase_if(*common,
                          [&](const KnownWord& word) { return loop.writes(memory_.region(id_, word.address.base)); });
        }
        return common.value_or(KnownWords{});
    }

    void step(Instruction& instruction, KnownWords& known) {
        for_each_operand(instruction, [&](Operand& operand) { definitions_.skip_copies(operand); });
        if (const auto* load = get_if<Load>(&instruction.operation)) {
            const auto found = std::ranges::find(known, load->address, &KnownWord::address);
            if (found != known.end() && function_.type_of(found->value) == function_.type_of(instruction.result)) {
                remarks_.done(instruction.position, "this word is already at hand");
                instruction.operation = Copy{found->value};
            } else {
                known.push_back({load->address, instruction.result});
            }
        } else if (const auto* store = get_if<Store>(&instruction.operation)) {
            std::erase_if(known,
                          [&](const KnownWord& word) { return memory_.may_write(id_, instruction, word.address); });
            known.push_back({store->address, store->value});
        } else if (is_call(instruction)) {
            // Keeping a value over a call tends to cost a store and a load, which is more than loading it again.
            std::erase_if(known, [&](const KnownWord& word) {
                return value_of(word.value) || memory_.may_write(id_, instruction, word.address);
            });
        }
        if (std::ssize(known) > window_) known.erase(known.begin());
    }

    Function& function_;
    FunctionId id_;
    const Memory& memory_;
    Remarks& remarks_;
    std::int64_t window_;
    ControlFlow flow_;
    Definitions definitions_;
    IdVector<LoopId, Footprint> loop_footprints_;
    IdVector<BlockId, KnownWords> on_exit_;
};

}  // namespace

Changed forward_loads(Module& module, Context& context) {
    const Memory memory(module);
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        LoadForwarder(module.functions[id], id, memory, context).run();
        changed |= changed_if(has_copies(module.functions[id]));
    }
    return changed;
}

}  // namespace cminus::ssa
