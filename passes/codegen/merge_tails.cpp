// Where blocks end with the same instructions and go on to the same place, keeps one copy (cross-jumping).
//
//     a: LDC r0, 1               a:    LDC r0, 1
//        OUT r0                        jump tail
//        jump done       =>      b:    LDC r0, 2
//     b: LDC r0, 2                     jump tail
//        OUT r0                  tail: OUT r0
//        jump done                     jump done
//
// That trades steps for size. Instructions that can fault merge only within one source line.
#include <algorithm>
#include <map>

#include "passes/edit/machine.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

/// Equal for instructions that do the same, whatever values their registers hold.
struct Behaviour {
    int form;
    int variety = 0;  ///< The opcode or the relation.
    std::array<int, 4> registers{no_register, no_register, no_register, no_register};
    Word d = 0;
    FunctionId callee;
    std::array<std::uint32_t, 2> named{};  ///< The global and the import, where the assembler finds their addresses.
    std::string_view syntax;
    std::uint32_t fault_line = 0;
    std::array<BlockId, 2> targets;

    auto operator<=>(const Behaviour&) const = default;
};

Behaviour behaviour_of_return(int form, const Return& leave) {
    if (!leave.saved_link) return {form, 1, {leave.link.number, leave.value.number}};
    return {form, 0, {leave.saved_link->base.number, leave.value.number}, leave.saved_link->d};
}

Behaviour behaviour_of_test(int form, const Condition& condition) {
    return {form,
            static_cast<int>(condition.relation),
            {condition.left.number, condition.right.number, static_cast<int>(condition.operands)},
            condition.bound};
}

Behaviour behaviour_of(const FramedInstruction& one) {
    const auto form = static_cast<int>(one.node.index());
    const auto may_fault = [&](Behaviour behaviour) {
        behaviour.fault_line = one.position.line;
        return behaviour;
    };
    return match(
        one.node,
        [&](const Operation& operation) {
            Behaviour behaviour{form,
                                operation.opcode->number,
                                {operation.r.number, operation.s.number, operation.t.number},
                                operation.d};
            behaviour.syntax = operation.opcode->syntax;
            const auto* global = get_if<GlobalId>(&operation.symbol);
            if (global && !operation.opcode->syntax.empty()) behaviour.named[0] = global->index + 1;
            return operation.opcode->effect == OpcodeInfo::Effect::may_fault ? may_fault(behaviour) : behaviour;
        },
        [&](const Check& check) {
            Behaviour behaviour = behaviour_of_test(form, check.fails);
            behaviour.registers[3] = static_cast<int>(check.fault);
            return may_fault(behaviour);
        },
        [&](const Call& call) {
            return Behaviour{.form = form,
                             .registers = {call.result.number},
                             .callee = call.callee,
                             .named = {0, call.import.index}};
        },
        [&](const ReturnIf& early) {
            Behaviour behaviour = behaviour_of_test(form, early.condition);
            behaviour.registers[2] = early.leave.link.number;
            behaviour.registers[3] = early.leave.value.number;
            return behaviour;
        });
}

Behaviour behaviour_of(const Terminator& end) {
    return match(
        end.node, [](const Jump& jump) { return Behaviour{.form = 0, .targets = {jump.edge.target}}; },
        [](const Branch& branch) {
            Behaviour behaviour = behaviour_of_test(1, branch.condition);
            behaviour.targets = {branch.taken.target, branch.otherwise.target};
            return behaviour;
        },
        [](const Return& leave) { return behaviour_of_return(2, leave); },
        [](const TailCall& call) {
            return Behaviour{.form = 3, .registers = {call.link.number}, .callee = call.callee};
        },
        [](const Halt& halt) { return Behaviour{.form = 4, .registers = {halt.status.number}}; });
}

using BlockGroups = std::vector<std::vector<BlockId>>;

/// Each set of two or more blocks for which `behaviour` gives the same.
template <class BehaviourOf>
BlockGroups group_blocks(const std::vector<BlockId>& blocks, BehaviourOf&& behaviour) {
    std::map<Behaviour, std::vector<BlockId>> alike;
    for (const BlockId block : blocks) alike[behaviour(block)].push_back(block);
    BlockGroups groups;
    for (auto& [shared, group] : alike) {
        if (group.size() > 1) groups.push_back(std::move(group));
    }
    return groups;
}

std::ptrdiff_t length_of_common_tail(const Framed::Function& function, const std::vector<BlockId>& blocks) {
    const auto same = [](const FramedInstruction& a, const FramedInstruction& b) {
        return behaviour_of(a) == behaviour_of(b);
    };
    const std::vector<FramedInstruction>& model = function[blocks.front()].instructions;
    std::ptrdiff_t length = std::ssize(model);
    for (const BlockId block : blocks) {
        const std::vector<FramedInstruction>& other = function[block].instructions;
        length = std::mismatch(model.rbegin(), model.rbegin() + length, other.rbegin(), other.rend(), same).first -
                 model.rbegin();
    }
    return length;
}

/// Moves the blocks' common terminator, and as many instructions as they have in common before it, into a new block.
void share_tail(Framed::Function& function, const std::vector<BlockId>& blocks) {
    const std::ptrdiff_t length = length_of_common_tail(function, blocks);
    const BlockId tail = function.add_block("tail");
    const Framed::Block& model = function[blocks.front()];
    function[tail] = {
        "tail", {model.instructions.end() - length, model.instructions.end()}, model.terminator, model.frequency};
    for (const BlockId id : blocks) {
        Framed::Block& block = function[id];
        block.instructions.erase(block.instructions.end() - length, block.instructions.end());
        block.terminator = jump_to(tail, block.terminator.position, block.frequency);
    }
}

}  // namespace

Changed merge_tails(Framed::Function& function, Context& context) {
    const std::size_t old_size = function.order.size();
    const auto is_bare = [&](BlockId block) { return function[block].instructions.empty(); };
    const auto of_terminator = [&](BlockId block) { return behaviour_of(function[block].terminator); };
    const auto of_last_instruction = [&](BlockId block) { return behaviour_of(function[block].instructions.back()); };

    BlockGroups same_end = group_blocks(function.order, of_terminator);
    while (!same_end.empty()) {
        std::vector<BlockId> blocks = std::move(same_end.back());
        same_end.pop_back();
        // A branch to a bare return or halt may as well go to any other.
        if (!as<Jump>(function[blocks.front()].terminator) && std::ranges::any_of(blocks, is_bare))
            share_tail(function, blocks);
        std::erase_if(blocks, is_bare);
        for (std::vector<BlockId>& alike : group_blocks(blocks, of_last_instruction)) {
            context.remarks.done(function[alike.back()].instructions.back().position,
                                 "paths that end alike share their code");
            share_tail(function, alike);
            same_end.push_back(std::move(alike));  // They all jump to the tail now, and some may have more in common.
        }
    }
    const Changed changed = changed_if(function.order.size() > old_size);
    place_new_blocks(function, old_size);
    return changed;
}

}  // namespace cminus::mir
