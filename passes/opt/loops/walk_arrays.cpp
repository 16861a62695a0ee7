// Gives an array that a loop steps through a pointer that steps with it (pointer induction variables).
//
//     body: k = phi entry: 0, body: k.1          body: k = phi entry: 0, body: k.1
//           t = add row, k                 =>          p = phi entry: first, body: p.1
//           x = load a[t]                              x = load p[0]
//                                                      p.1 = add p, 1
//
// That saves scaling and adding the subscript. A subscript wraps and a real machine's pointer does not, so this is done
// only where the subscript cannot: every iteration takes it to some array, or it is the counter that ends the loop.
#include "ir/analysis/induction.hpp"
#include "passes/edit/builder.hpp"
#include "passes/edit/induction_code.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// The accesses of one loop that have the same array and subscript, whatever their offsets.
struct Walk {
    Operand base, index;
    Position position;
    std::vector<Address*> accesses;
    bool is_safe = false;
};

/// It goes up by one while it is below something, or down while it is above.
bool counts_without_wrapping(const Induction& induction, const Operand& index) {
    const std::optional<ExitTest>& test = induction.exit_test();
    if (!test || !induction.find(index)) return false;
    const Induction::Variable& variable = *induction.find(index);
    if (!variable.is_counter || variable.next != test->value) return false;
    const bool is_strict = test->relation == Relation::lt || test->relation == Relation::gt;
    const std::optional<Word> first = constant_of(variable.initial);
    return is_strict && (test->step == 1 || test->step == -1) && first && *first > INT32_MIN && *first < INT32_MAX;
}

/// The base moves if it is a row of a larger array, and the loop goes down a column.
bool moves_evenly(const Induction& induction, const Address& address) {
    const auto is_understood = [&](const Operand& part) {
        return induction.is_invariant(part) || induction.find(part);
    };
    const bool moves = !induction.is_invariant(address.base) || !induction.is_invariant(address.index);
    const Induction::Variable* base = induction.find(address.base);
    const bool walks_already = base && base->is_counter;
    return moves && !walks_already && is_understood(address.base) && is_understood(address.index);
}

std::vector<Walk> find_walks(Function& function, const LoopNest& nest, LoopId loop, const Induction& induction) {
    constexpr std::size_t most_walks = 12;  // Each takes a register.
    std::vector<Walk> walks;
    for (const BlockId block : nest.loops.blocks(loop)) {
        for (Instruction& instruction : function[block].instructions) {
            Address* address = address_of(instruction);
            if (!address || !moves_evenly(induction, *address)) continue;
            auto walk = std::ranges::find_if(
                walks, [&](const Walk& known) { return known.base == address->base && known.index == address->index; });
            if (walk == walks.end() && walks.size() == most_walks) continue;
            if (walk == walks.end()) walk = walks.insert(walk, {address->base, address->index, instruction.position});
            walk->accesses.push_back(address);
            walk->is_safe |= nest.runs_every_time(loop, block) || (induction.is_invariant(address->base) &&
                                                                   counts_without_wrapping(induction, address->index));
        }
    }
    for (Walk& walk : walks) {
        const auto vouches = [&](const Walk& other) {
            return other.is_safe && other.index == walk.index && induction.is_invariant(other.base);
        };
        walk.is_safe |= induction.is_invariant(walk.base) && std::ranges::any_of(walks, vouches);
    }
    return walks;
}

/// Gives the instruction that moves the pointer on, which belongs at the end of the loop.
Instruction make_pointer(Function& function, const LoopNest& nest, LoopId loop, const Induction& induction,
                         const Walk& walk) {
    Builder builder(function, walk.position);
    const Operand first_row = first_value(induction, builder, walk.base);
    const Operand first = builder.add(first_row, first_value(induction, builder, walk.index));
    const Operand row_step = step_value(induction, builder, walk.base);
    const Operand step = builder.add(row_step, step_value(induction, builder, walk.index));
    builder.append_to(function[nest.preheader(loop)].instructions);

    const ValueId pointer = function.add_value("p", Type::ptr), next = function.add_value("p", Type::ptr);
    function[nest.loops[loop].header].phis.push_back(
        {pointer, {{nest.preheader(loop), first}, {nest.latch(loop), next}}, walk.position});
    for (Address* access : walk.accesses) *access = {pointer, Integer{0}, access->offset};
    return {next, Binary{Arithmetic::add, pointer, step}, walk.position};
}

}  // namespace

Changed walk_arrays(Function& function, Context& context) {
    const auto is_far = [&](const Address* access) { return !context.target.is_safe_offset(access->offset); };
    const LoopNest nest(function);
    Changed changed = Changed::no;
    for (const LoopId loop : nest.loops.ids()) {
        if (!nest.loops[loop].innermost() || always_calls(function, nest, loop)) continue;
        const Induction induction(function, nest, loop);
        std::vector<Instruction> steps;
        for (const Walk& walk : find_walks(function, nest, loop, induction)) {
            if (!walk.is_safe || std::ranges::any_of(walk.accesses, is_far)) {
                context.remarks.missed(walk.position, "this subscript may wrap, so no pointer can stand in for it");
                continue;
            }
            context.remarks.done(walk.position, "a pointer now walks through this array");
            steps.push_back(make_pointer(function, nest, loop, induction, walk));
        }
        std::vector<Instruction>& latch = function[nest.latch(loop)].instructions;
        latch.insert(latch.end(), steps.begin(), steps.end());
        changed |= changed_if(!steps.empty());
    }
    return changed;
}

}  // namespace cminus::ssa
