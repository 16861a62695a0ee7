// Follows what the real registers hold from block to block: a constant, a copy of another register, or a spilled value.
// An instruction that would only put there what is there already goes, and one that reads a copy reads the original.
// The copies that nothing reads any more are left to `peephole`.
//
// This is the data-flow problem of available expressions: a fact holds where it holds on every path.

#include <algorithm>
#include <boost/container/static_vector.hpp>
#include <set>

#include "ir/analysis/graph.hpp"
#include "ir/mir/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

/// Register `r` holds what `OPCODE r,d(s)` would put there.
struct Fact {
    Opcode opcode;
    int r, s;
    Word d;

    bool is_copy() const { return opcode == Opcode::LDA && d == 0; }
    bool mentions(RegisterSet set) const { return (set & only(r)) || (s != no_register && (set & only(s))); }
    bool has_same_source(const Fact& other) const { return opcode == other.opcode && s == other.s && d == other.d; }
    bool operator==(const Fact&) const = default;
};

/// Of memory, only the allocator's own words are followed. Nothing but a spill can change those.
std::optional<Fact> fact_of(const Instruction& one) {
    const bool spilled = one.kind == Kind::spill || one.kind == Kind::reload;
    if (!spilled && !one.is(Opcode::LDA) && !one.is(Opcode::LDC)) return std::nullopt;
    return Fact{one.opcode == Opcode::ST ? Opcode::LD : one.opcode, one.r.number, one.s.number, one.d};
}

bool may_overwrite(const Instruction& one, const Fact& fact) {
    return one.kind == Kind::spill && fact.opcode == Opcode::LD && (fact.d == one.d || fact.s != one.s.number);
}

/// The latest few that hold at some point.
class Facts {
public:
    bool has(const Fact& fact) const { return std::ranges::find(facts_, fact) != facts_.end(); }

    void add(const Fact& fact) {
        if (has(fact)) return;
        if (facts_.size() == facts_.capacity()) facts_.erase(facts_.begin());
        facts_.push_back(fact);
    }

    /// True if there were any.
    template <class Predicate>
    bool forget(Predicate&& is_stale) {
        const std::size_t before = facts_.size();
        facts_.erase(std::remove_if(facts_.begin(), facts_.end(), is_stale), facts_.end());
        return facts_.size() < before;
    }

    int original_of(int number) const {
        const auto copy =
            std::ranges::find_if(facts_, [&](const Fact& fact) { return fact.is_copy() && fact.r == number; });
        return copy == facts_.end() ? number : copy->s;
    }

    void step_over(const Module& module, const Instruction& one) {
        const std::optional<Fact> made = fact_of(one);
        if (made && has(*made)) return;
        RegisterSet changed = one.writes_r() ? only(one.r.number) : 0;
        if (one.is_call()) changed |= module.functions[one.callee()].clobbers;
        forget([&](const Fact& fact) { return fact.mentions(changed) || may_overwrite(one, fact); });
        if (!made || made->r == made->s) return;
        const auto twin = std::ranges::find_if(facts_, [&](const Fact& fact) { return fact.has_same_source(*made); });
        if (twin != facts_.end() && !made->is_copy()) add({Opcode::LDA, made->r, twin->r, 0});
        add(*made);
    }

private:
    boost::container::static_vector<Fact, 12> facts_;
};

IdVector<BlockId, std::optional<Facts>> facts_at_starts(const Module& module, const Function& function) {
    const Graph graph(function);
    IdVector<BlockId, std::optional<Facts>> at_start(function.blocks.size());
    Facts& at_entry = at_start[function.entry()].emplace();
    for (int number = 0; !function.link && number < usable_registers; ++number) {
        at_entry.add({Opcode::LDC, number, no_register, 0});  // The machine starts with its registers clear.
    }
    // A work list of the ranks of blocks, earliest first. A block comes back on it only when it has lost a fact.
    std::set<std::uint32_t> pending{graph.rank(function.entry())};
    while (!pending.empty()) {
        const BlockId block = graph.reverse_postorder()[*pending.begin()];
        pending.erase(pending.begin());
        Facts at_end = *at_start[block];
        for (const Instruction& one : function[block].instructions) at_end.step_over(module, one);
        const Terminator& end = function[block].terminator;
        for (const BlockId next : graph.successors(block)) {
            Facts facts = at_end;
            if (end.otherwise && end.opcode == (next == end.target ? Opcode::JEQ : Opcode::JNE))
                facts.add({Opcode::LDC, end.r.number, no_register, 0});
            const bool is_new = !at_start[next];
            if (is_new) at_start[next] = facts;
            const bool lost = at_start[next]->forget([&](const Fact& fact) { return !facts.has(fact); });
            if (is_new || lost) pending.insert(graph.rank(next));
        }
    }
    return at_start;
}

Changed use_facts(const Module& module, Block& block, Facts facts, Remarks& remarks) {
    Changed changed = Changed::no;
    const auto read_originals = [&](Instruction& one) {
        if (one.is_call() || one.kind == Kind::returns || one.kind == Kind::return_if) return;
        for_each_use(one, [&](Register& used) {
            // A base register has no value, and stays: the debugger finds variables by it.
            if (!used.value || facts.original_of(used.number) == used.number) return;
            used.number = facts.original_of(used.number);
            remarks.done(one.position, "this reads the original in place of a copy");
            changed = Changed::yes;
        });
    };
    std::vector<Instruction> code;
    code.reserve(block.instructions.size());
    for (const Instruction& one : block.instructions) {
        if (const std::optional<Fact> made = fact_of(one); made && facts.has(*made)) {
            remarks.done(one.position, "this value is in its place already");
            changed = Changed::yes;
            continue;
        }
        read_originals(code.emplace_back(one));
        facts.step_over(module, one);
    }
    block.instructions = std::move(code);
    read_originals(block.terminator);
    return changed;
}

}  // namespace

Changed track_registers(Module& module, Context& context) {
    Changed changed = Changed::no;
    for (Function& function : module.functions) {
        const IdVector<BlockId, std::optional<Facts>> at_start = facts_at_starts(module, function);
        for (const BlockId block : function.order) {
            if (at_start[block]) changed |= use_facts(module, function[block], *at_start[block], context.remarks);
        }
    }
    return changed;
}

}  // namespace cminus::mir
