// Turns a function's call of itself into a loop, if the call is the last thing that it does (tail recursion
// elimination).
//
//     f(n): branch eq n, 0 -> base, more          f(n): jump top
//     base: return 1                              top:  k = phi f: n, more: m
//     more: m = sub n, 1                    =>          p = phi f: 1, more: t
//           r = call f(m)                               branch eq k, 0 -> base, more
//           t = mul n, r                          base: return p
//           return t                              more: m = sub k, 1
//                                                       t = mul p, k
//                                                       jump top
//
// A sum or a product may follow the call, as here. Wrapping sums and products may be taken in any order, so the other
// operand is gathered in an accumulator, which each real return adds in.
#include "ir/ssa/definitions.hpp"
#include "passes/edit/edit.hpp"
#include "passes/edit/repair.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

struct TailCall {
    BlockId block;
    std::size_t index;
    std::optional<Arithmetic> op;  ///< What is still to be done to the result.
    Operand operand;
};

std::optional<TailCall> find_tail_call(const Function& function, FunctionId self, BlockId block,
                                       const IdVector<ValueId, int>& uses) {
    const auto* leave = get_if<Return>(&function[block].terminator);
    const std::vector<Instruction>& instructions = function[block].instructions;
    const auto last = std::find_if_not(instructions.rbegin(), instructions.rend(),
                                       [&](const Instruction& each) { return is_pure(function, each); });
    const auto* call = leave && last != instructions.rend() ? get_if<Call>(&last->operation) : nullptr;
    if (!call || call->callee != self) return std::nullopt;

    TailCall tail{block, static_cast<std::size_t>(instructions.rend() - last - 1)};
    if (!leave->value) return last->result && uses[last->result] > 0 ? std::nullopt : std::optional(tail);
    if (!last->result || uses[last->result] != 1) return std::nullopt;
    if (value_of(*leave->value) == last->result) return tail;

    const auto* pending = get_if<Binary>(&instructions.back().operation);
    if (!pending || instructions.back().result != value_of(*leave->value) || function.result != function.integer)
        return std::nullopt;
    if (pending->op != Arithmetic::add && pending->op != Arithmetic::mul) return std::nullopt;
    if (value_of(pending->left) != last->result && value_of(pending->right) != last->result) return std::nullopt;
    tail.op = pending->op;
    tail.operand = value_of(pending->left) == last->result ? pending->right : pending->left;
    return tail;
}

/// The next activation would reuse the slots that its arguments may point into.
bool may_pass_own_slot(const Function& function, const TailCall& tail) {
    const auto& call = get<Call>(function[tail.block].instructions[tail.index].operation);
    return !function.slots.empty() && std::ranges::any_of(call.arguments, [&](const Operand& argument) {
        return function.type_of(argument) == Type::ptr &&
               (is<SlotId>(argument) || !is_whole_object(function, argument));
    });
}

void make_loop(Function& function, const std::vector<TailCall>& tails, std::optional<Arithmetic> op) {
    const BlockId start = function.entry(), entry = function.add_block("entry");
    std::rotate(function.order.begin(), function.order.end() - 1, function.order.end());
    function[start].name = "again";
    function[entry].terminator = Jump{start, function.position};
    for (ValueId& parameter : function.parameters) {
        const ValueId initial = function.values.add(function.values[parameter]);
        function[start].phis.push_back({std::exchange(parameter, initial), {{entry, initial}}, function.position});
    }
    const ValueId gathered = op ? function.add_value("gathered", function.integer) : ValueId{};
    if (op)
        function[entry].instructions.push_back(
            {gathered, Copy{Integer{op == Arithmetic::mul ? 1 : 0}}, function.position});

    for (const TailCall& tail : tails) {
        Block& block = function[tail.block];
        const Instruction call = block.instructions[tail.index];
        if (tail.op) block.instructions.back() = {gathered, Binary{*op, gathered, tail.operand}, call.position};
        block.instructions.erase(block.instructions.begin() + static_cast<std::ptrdiff_t>(tail.index));
        block.terminator = Jump{start, call.position};
        for (std::size_t i = 0; i < function.parameters.size(); ++i) {
            function[start].phis[i].inputs.add({tail.block, get<Call>(call.operation).arguments[i]});
        }
    }
    for (const BlockId block : function.order) {
        auto* leave = get_if<Return>(&function[block].terminator);
        if (!leave || !op) continue;
        function[block].instructions.push_back({gathered, Binary{*op, gathered, *leave->value}, leave->position});
        leave->value = gathered;
    }
    repair(function);
}

}  // namespace

Changed remove_tail_recursion(Module& module, Context& context) {
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        Function& function = module.functions[id];
        const IdVector<ValueId, int> uses = count_uses(function);
        std::vector<TailCall> tails;
        std::optional<Arithmetic> op;
        for (const BlockId block : function.order) {
            const std::optional<TailCall> tail = find_tail_call(function, id, block, uses);
            if (!tail) continue;
            const Position position = function[block].instructions[tail->index].position;
            if (op && tail->op && tail->op != op) {
                context.remarks.missed(position, "one accumulator cannot both add and multiply");
                continue;
            }
            if (may_pass_own_slot(function, *tail)) {
                context.remarks.missed(position,
                                       "this call may be given a local array, so it needs a frame of its own");
                continue;
            }
            context.remarks.done(position, "this recursion is now a loop");
            if (tail->op) op = tail->op;
            tails.push_back(*tail);
        }
        if (tails.empty()) continue;
        make_loop(function, tails, op);
        changed = Changed::yes;
    }
    return changed;
}

}  // namespace cminus::ssa
