// Gives each assignment a value of its own, with phis where paths meet (SSA construction).
//
//     entry: x = read integer                    entry: x = read integer
//            branch gt x, 0 -> yes, end    =>           branch gt x, 0 -> yes, end
//     yes:   x = 7                               yes:   x.1 = 7
//     end:   write line x                        end:   x.2 = phi entry: x, yes: x.1
//                                                       write line x.2
//
// The algorithm is in passes/edit/repair.cpp, since each pass that copies code needs it too. In a huge function, a
// variable that would need too many phis moves to memory first.
#include "ir/analysis/phi_cost.hpp"
#include "ir/ssa/traverse.hpp"
#include "passes/edit/repair.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

std::vector<ValueId> find_costly_variables(const Function& function) {
    IdVector<ValueId, std::vector<BlockId>> assigned_in(function.values.size());
    for (const ValueId parameter : function.parameters) assigned_in[parameter].push_back(function.entry());
    for (const BlockId block : function.order) {
        for_each_result(function[block], [&](ValueId value) { assigned_in[value].push_back(block); });
    }

    std::vector<ValueId> variables;
    std::vector<std::vector<BlockId>> assignments;
    for (const ValueId value : assigned_in.ids()) {
        // Memory holds no pointers.
        if (assigned_in[value].size() < 2 || function.values[value].type == Type::ptr) continue;
        variables.push_back(value);
        assignments.push_back(std::move(assigned_in[value]));
    }

    const std::vector<bool> too_many = need_too_many_phis(function, assignments);
    std::vector<ValueId> costly;
    for (std::size_t i = 0; i < variables.size(); ++i) {
        if (too_many[i]) costly.push_back(variables[i]);
    }
    return costly;
}

/// Each use of a variable that has a slot becomes a load, and each assignment a store.
void move_to_memory(Function& function, const IdVector<ValueId, SlotId>& slots) {
    std::vector<Instruction> code;
    Position position = function.position;
    const auto address = [&](ValueId variable) { return Address{slots[variable], Integer{0}}; };
    const auto fresh_like = [&](ValueId variable) { return function.values.add(function.values[variable]); };
    const auto load = [&](Operand& operand) {
        const ValueId variable = value_of(operand);
        if (!variable || !slots[variable]) return;
        operand = fresh_like(variable);
        code.push_back({value_of(operand), Load{address(variable)}, position});
    };

    for (const ValueId parameter : function.parameters) {
        if (slots[parameter]) code.push_back({{}, Store{address(parameter), parameter}, position});
    }
    for (const BlockId block : function.order) {
        for (Instruction& instruction : function[block].instructions) {
            position = instruction.position;
            for_each_operand(instruction, load);
            const ValueId variable = instruction.result;
            const bool is_stored = variable && slots[variable];
            if (is_stored) instruction.result = fresh_like(variable);
            code.push_back(instruction);
            if (is_stored) code.push_back({{}, Store{address(variable), instruction.result}, position});
        }
        position = position_of(function[block].terminator);
        for_each_operand(function[block].terminator, load);
        function[block].instructions = std::exchange(code, {});
    }
}

void spare_costly_variables(Function& function, Remarks& remarks) {
    const std::vector<ValueId> costly = find_costly_variables(function);
    if (costly.empty()) return;
    IdVector<ValueId, SlotId> slots(function.values.size());
    for (const ValueId variable : costly) {
        const std::string& name = function.values[variable].name;
        remarks.missed(function.position, "'", name, "' would need too many phis, so it lives in memory");
        slots[variable] = function.slots.add({name, 1});
    }
    move_to_memory(function, slots);
}

}  // namespace

Module to_ssa(tac::Module source, Context& context) {
    Module module{std::move(static_cast<Declarations&>(source))};
    for (tac::Function& original : source.functions) {
        Function function = with_blocks<Block>(std::move(original));
        // A variable is now many values, so the debugger can no longer be told where it is.
        for (Variable& variable : function.variables) variable.home.reset();
        spare_costly_variables(function, context.remarks);
        repair(function);
        module.functions.add(std::move(function));
    }
    return module;
}

}  // namespace cminus::ssa
