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
    std::size_t form = 0;  ///< Which alternative of its variant it is.
    std::array<int, 3> registers{no_register, no_register, no_register};
    Word d = 0;
    std::pair<int, std::string_view> opcode;  ///< Its number and its assembly, which order it the same in every run.
    GlobalId global;                          ///< Where the assembler finds its address.
    Relation relation{};
    Condition::Operands operands{};
    bool has_saved_link = false;
    FunctionId callee;
    ImportId import;
    std::optional<runtime::FaultKind> fault;
    std::uint32_t fault_line = 0;
    std::vector<BlockId> targets;

    auto operator<=>(const Behaviour&) const = default;
};

Behaviour behaviour_of(const Condition& condition) {
    return {.registers = {condition.left.number, condition.right.number},
            .d = condition.bound,
            .relation = condition.relation,
            .operands = condition.operands};
}

Behaviour behaviour_of(const Operation& operation) {
    const auto* global = get_if<GlobalId>(&operation.symbol);
    const bool is_for_assembler = !operation.opcode->syntax.empty();
    return {.registers = {operation.r.number, operation.s.number, operation.t.number},
            .d = operation.d,
            .opcode = {operation.opcode->number, operation.opcode->syntax},
            .global = global && is_for_assembler ? *global : GlobalId{}};
}

Behaviour behaviour_of(const Check& check) {
    Behaviour behaviour = behaviour_of(check.fails);
    behaviour.fault = check.fault;
    return behaviour;
}

Behaviour behaviour_of(const Call& call) {
    return {.registers = {call.result.number}, .callee = call.callee, .import = call.import};
}

Behaviour behaviour_of(const ReturnIf& early) {
    return {.registers = {early.condition.left.number, early.leave.link.number, early.leave.value.number},
            .relation = early.condition.relation};
}

Behaviour behaviour_of(const Return& leave) {
    const std::optional<Return::SavedLink>& saved = leave.saved_link;
    if (!saved) return {.registers = {leave.link.number, leave.value.number}};
    return {.registers = {saved->base.number, leave.value.number}, .d = saved->d, .has_saved_link = true};
}

Behaviour behaviour_of(const Jump& /*jump*/) { return {}; }
Behaviour behaviour_of(const Branch& branch) { return behaviour_of(branch.condition); }
Behaviour behaviour_of(const JumpTable& table) { return {.registers = {table.index.number}, .d = table.first}; }
Behaviour behaviour_of(const TailCall& call) { return {.registers = {call.link.number}, .callee = call.callee}; }
Behaviour behaviour_of(const Halt& halt) { return {.registers = {halt.status.number}, .fault = halt.fault}; }

template <class Node>
Behaviour behaviour_of_node(const Node& node) {
    Behaviour behaviour = visit([](const auto& form) { return behaviour_of(form); }, node);
    behaviour.form = node.index();
    return behaviour;
}

Behaviour behaviour_of(const FramedInstruction& one) {
    Behaviour behaviour = behaviour_of_node(one.node);
    const Operation* operation = as<Operation>(one);
    const bool may_fault = as<Check>(one) || (operation && operation->opcode->effect == OpcodeInfo::Effect::may_fault);
    if (may_fault) behaviour.fault_line = one.position.line;
    return behaviour;
}

Behaviour behaviour_of(const Terminator& end) {
    Behaviour behaviour = behaviour_of_node(end.node);
    for_each_successor(end, [&](BlockId target) { behaviour.targets.push_back(target); });
    return behaviour;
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
