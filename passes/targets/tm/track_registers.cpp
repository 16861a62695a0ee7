// Follows what the real registers hold from block to block: a constant, a copy of another register, or a spilled value.
//
//     LDC r0, 5                      LDC r0, 5
//     LDA r2, 0(r1)                  LDA r2, 0(r1)
//     ...                    =>      ...
//     LDC r0, 5                      OUT r1
//     OUT r2
//
// An instruction that would only put there what is there already goes, and one that reads a copy reads the original.
// The copies that nothing reads any more are left to `peephole`. This is the data-flow problem of available
// expressions: a fact holds where it holds on every path.
#include <algorithm>
#include <boost/container/static_vector.hpp>

#include "ir/analysis/data_flow.hpp"
#include "ir/tmir/target.hpp"
#include "passes/pass.hpp"

namespace cminus::tmir {
namespace {

/// Register `r` holds what `OPCODE r,d(s)` would put there.
struct Holding {
    Opcode opcode;
    int r, s;
    Word d;

    static Holding zero(int number) { return {LDC, number, no_register, 0}; }
    bool is_copy() const { return opcode == LDA && d == 0; }
    bool mentions(RegisterSet set) const { return contains(set, r) || (s != no_register && contains(set, s)); }
    bool has_same_source(const Holding& other) const { return opcode == other.opcode && s == other.s && d == other.d; }
    bool operator==(const Holding&) const = default;
};

/// Of memory, only the allocator's own words are followed. Nothing but a spill can change those.
std::optional<Holding> holding_after(const FramedInstruction& instruction) {
    const Operation* one = as<Operation>(instruction);
    if (!one) return std::nullopt;
    const bool is_spilled = one->origin == Operation::Origin::spill || one->origin == Operation::Origin::reload;
    if (!is_spilled && one->opcode != LDA && one->opcode != LDC) return std::nullopt;
    return Holding{one->opcode == ST ? LD : one->opcode, one->r.number, one->s.number, one->d};
}

bool may_overwrite(const FramedInstruction& instruction, const Holding& holding) {
    const Operation* store = as<Operation>(instruction);
    if (!store || store->origin != Operation::Origin::spill || holding.opcode != LD) return false;
    return holding.d == store->d || holding.s != store->s.number;
}

/// The latest few that are true at some point.
class Holdings {
public:
    bool has(const Holding& holding) const { return std::ranges::find(all_, holding) != all_.end(); }

    void add(const Holding& holding) {
        if (has(holding)) return;
        if (all_.size() == all_.capacity()) all_.erase(all_.begin());
        all_.push_back(holding);
    }

    /// True if there were any.
    template <class Predicate>
    bool forget(Predicate&& is_stale) {
        const std::size_t before = all_.size();
        all_.erase(std::remove_if(all_.begin(), all_.end(), is_stale), all_.end());
        return all_.size() < before;
    }

    int original_of(int number) const {
        const auto copy = std::ranges::find_if(
            all_, [&](const Holding& holding) { return holding.is_copy() && holding.r == number; });
        return copy == all_.end() ? number : copy->s;
    }

    void step_over(const Framed& module, const FramedInstruction& one) {
        const std::optional<Holding> made = holding_after(one);
        if (made && has(*made)) return;
        RegisterSet changed = result_of(one) ? only(result_of(one)->number) : 0;
        if (const FunctionId callee = callee_of(one)) changed |= module.functions[callee].clobbers;
        forget([&](const Holding& holding) { return holding.mentions(changed) || may_overwrite(one, holding); });

        if (!made || made->r == made->s) return;
        const auto twin =
            std::ranges::find_if(all_, [&](const Holding& holding) { return holding.has_same_source(*made); });
        if (twin != all_.end() && !made->is_copy()) add({LDA, made->r, twin->r, 0});
        add(*made);
    }

private:
    boost::container::static_vector<Holding, 12> all_;
};

struct AvailableHoldings {
    using Fact = Holdings;
    static constexpr Direction direction = Direction::forward;

    const Framed& module;
    const Framed::Function& function;

    /// The machine starts with its registers clear.
    std::optional<Holdings> initial(BlockId block) const {
        if (block != function.entry()) return std::nullopt;
        Holdings holdings;
        for (int number = 0; !function.link && number < tiny_machine.register_count; ++number)
            holdings.add(Holding::zero(number));
        return holdings;
    }

    Holdings transfer(BlockId block, Holdings holdings) const {
        for (const FramedInstruction& one : function[block].instructions) holdings.step_over(module, one);
        return holdings;
    }

    /// One way out of a test for zero knows that the register is.
    Holdings across(BlockId from, BlockId to, Holdings holdings) const {
        const Branch* branch = as<Branch>(function[from].terminator);
        const bool found_zero =
            branch && branch->condition.relation == (to == branch->taken.target ? Relation::eq : Relation::ne);
        if (found_zero) holdings.add(Holding::zero(branch->condition.left.number));
        return holdings;
    }

    static bool meet(Holdings& ours, const Holdings& theirs) {
        return ours.forget([&](const Holding& holding) { return !theirs.has(holding); });
    }
};

template <class Instruction>
Changed read_originals(Instruction& one, const Holdings& holdings, Remarks& remarks) {
    Changed changed = Changed::no;
    const bool has_fixed_operands = callee_of(one) || as<Return>(one) || as<ReturnIf>(one);
    if (has_fixed_operands) return changed;
    for_each_use(one, [&](Register& used) {
        // A base register has no value, and stays: the debugger finds variables by it.
        if (!used.value || holdings.original_of(used.number) == used.number) return;
        used.number = holdings.original_of(used.number);
        remarks.done(one.position, "this reads the original in place of a copy");
        changed = Changed::yes;
    });
    return changed;
}

Changed use_holdings(const Framed& module, Framed::Block& block, Holdings holdings, Remarks& remarks) {
    Changed changed = Changed::no;
    std::vector<FramedInstruction> code;
    code.reserve(block.instructions.size());
    for (const FramedInstruction& one : block.instructions) {
        const std::optional<Holding> made = holding_after(one);
        if (made && holdings.has(*made)) {
            remarks.done(one.position, "this value is in its place already");
            changed = Changed::yes;
            continue;
        }
        code.push_back(one);
        changed |= read_originals(code.back(), holdings, remarks);
        holdings.step_over(module, one);
    }
    block.instructions = std::move(code);
    changed |= read_originals(block.terminator, holdings, remarks);
    return changed;
}

}  // namespace

Changed track_registers(Framed& module, Context& context) {
    Changed changed = Changed::no;
    for (Framed::Function& function : module.functions) {
        const auto at_start = solve(Graph(function), AvailableHoldings{module, function});
        for (const BlockId block : function.order) {
            if (at_start[block]) changed |= use_holdings(module, function[block], *at_start[block], context.remarks);
        }
    }
    return changed;
}

}  // namespace cminus::tmir
