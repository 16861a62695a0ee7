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

/// A word that was at hand and is no more. Only remarks need this.
struct Loss {
    Address address;
    std::string_view reason;
};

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
            losses_.clear();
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
                explain_reload(instruction.position, load->address);
                known.push_back({load->address, instruction.result});
            }
        } else if (const auto* store = get_if<Store>(&instruction.operation)) {
            forget(known, "a store in between may have changed this word",
                   [&](const KnownWord& word) { return memory_.may_write(id_, instruction, word.address); });
            known.push_back({store->address, store->value});
        } else if (is_call(instruction)) {
            forget(known, "a call in between may have changed this word",
                   [&](const KnownWord& word) { return memory_.may_write(id_, instruction, word.address); });
            // Keeping a value over a call tends to cost a store and a load.
            forget(known, "this word is cheaper to load again than to keep over a call",
                   [](const KnownWord& word) { return is<ValueId>(word.value); });
        }
        if (std::ssize(known) > window_) known.erase(known.begin());
    }

    template <class Predicate>
    void forget(KnownWords& known, std::string_view reason, const Predicate& is_lost) {
        if (remarks_.wanted()) {
            for (const KnownWord& word : known) {
                if (is_lost(word)) losses_.push_back({word.address, reason});
            }
        }
        std::erase_if(known, is_lost);
    }

    void explain_reload(Position position, const Address& address) {
        const auto oldest = losses_.rbegin() + std::min<std::int64_t>(window_, std::ssize(losses_));
        const auto loss = std::ranges::find(losses_.rbegin(), oldest, address, &Loss::address);
        if (loss != oldest) remarks_.missed(position, loss->reason);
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
    std::vector<Loss> losses_;  ///< In the block at hand.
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
