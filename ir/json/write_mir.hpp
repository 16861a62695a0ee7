// `mir` as JSON. Whatever its form, an instruction's registers go by the keys `r`, `s` and `t`.
#pragma once

#include <array>

#include "ir/json/parts.hpp"
#include "ir/mir/print.hpp"

namespace cminus::json {

/// The parts of an instruction that have keys of their own.
struct MirFields {
    std::string_view kind, op;
    mir::Register r, s, t;
    Word d = 0;
    const std::vector<mir::Register>* arguments = nullptr;
};

inline MirFields fields_of_return(const mir::Return& leave) {
    if (leave.saved_link) return {"returns", "return", {}, leave.saved_link->base, leave.value, leave.saved_link->d};
    return {"returns", "return", {}, leave.link, leave.value};
}

template <class Instruction>
MirFields fields_of(const Target& target, const Instruction& instruction) {
    using namespace mir;
    constexpr std::array origins{"plain", "move", "spill", "reload", "move_stack", "move_stack", "spill"};
    const auto test = [&](const Condition& condition) {
        return target.branch_names[static_cast<std::size_t>(condition.relation)];
    };
    return match(
        instruction.node,
        [&](const Operation& one) {
            return MirFields{
                origins[static_cast<std::size_t>(one.origin)], one.opcode->name, one.r, one.s, one.t, one.d};
        },
        [&](const Check& check) { return MirFields{"check", test(check.fails), check.fails.left, check.fails.right}; },
        [](const Call& call) {
            return MirFields{.kind = "call", .op = "call", .r = call.result, .arguments = &call.arguments};
        },
        [](const Move& move) { return MirFields{"move", "move", move.to, move.from}; },
        [](const Spill& spill) { return MirFields{"spill", "spill", spill.from}; },
        [](const OneOf<Reload, LoadConstant> auto& load) { return MirFields{"reload", "reload", load.to}; },
        [](const MoveStack& move) { return MirFields{.kind = "move_stack", .op = "move_stack", .d = move.bottom}; },
        [&](const ReturnIf& early) {
            return MirFields{"return_if", test(early.condition), early.condition.left, early.leave.link,
                             early.leave.value};
        },
        [](const Jump&) { return MirFields{"jump", "jump"}; },
        [&](const Branch& branch) {
            const Branch::Exact exact = branch.exact.value_or(Branch::Exact{branch.condition.right});
            return MirFields{"branch",   test(branch.condition), branch.condition.left, exact.left, exact.right,
                             exact.bound};
        },
        [](const JumpTable& table) {
            return MirFields{.kind = "table", .op = "table", .r = table.index, .d = table.first};
        },
        [](const Return& leave) { return fields_of_return(leave); },
        [](const TailCall& call) {
            return MirFields{.kind = "tail_call", .op = "call", .s = call.link, .arguments = &call.arguments};
        },
        [](const Halt& halt) { return MirFields{"halt", "halt", halt.status}; });
}

inline Json register_json(const mir::Printer& printer, mir::Register operand) {
    Json object = Json::object();
    if (operand.value) object["value"] = printer.value(operand.value);
    if (operand.number != no_register) object["register"] = operand.number;
    return object;
}

inline Json instruction_json(const mir::Printer& printer, const MirFields& fields, const std::string& text,
                             Position position) {
    const auto operand = [&](mir::Register each) { return register_json(printer, each); };
    Json object{{"kind", fields.kind}, {"op", fields.op}};
    if (fields.r) object["r"] = operand(fields.r);
    if (fields.s) object["s"] = operand(fields.s);
    if (fields.t) object["t"] = operand(fields.t);
    object["d"] = fields.d;
    if (fields.arguments) object["args"] = array_of(*fields.arguments, operand);
    object["text"] = text;
    return located(std::move(object), position);
}

inline Json function_heading_json(const mir::Printer& printer, const mir::FunctionData& function) {
    const auto slot_json = [&](SlotId id) {
        Json slot{{"name", printer.slot(id)}, {"words", function.slots[id].words}};
        if (function.slots[id].offset) slot["offset"] = *function.slots[id].offset;
        return slot;
    };
    return {
        {"name", function.name},
        {"parameters", array_of(function.parameters, [&](mir::Register each) { return register_json(printer, each); })},
        {"slots", array_of(function.slots.ids(), slot_json)}};
}

inline void add_mir_heading(Json& document, const mir::ModuleData& module, mir::Stage stage) {
    constexpr std::array stages{"selected", "laid_out", "allocated", "framed"};
    add_machine(document, module.machine, module.strings, module.imports);
    document["stage"] = stages[static_cast<std::size_t>(stage)];
    document["globals"] = array_of(
        module.globals, [](const mir::Global& global) { return Json{{"name", global.name}, {"words", global.words}}; });
    document["functions"] = Json::array();
}

template <mir::AnyModule Module>
void add_mir(Json& document, const Module& module, std::string_view only) {
    add_mir_heading(document, module, Module::stage);
    for (const auto& function : module.functions) {
        if (!only.empty() && function.name != only) continue;
        const mir::Printer printer(module, function);
        const auto as_json = [&](const auto& one) {
            return instruction_json(printer, fields_of(*module.target, one), printer.instruction(one), one.position);
        };
        Json object = function_heading_json(printer, function);
        object["blocks"] = array_of(function.order, [&](BlockId id) {
            Json end = as_json(function[id].terminator);
            end["labels"] = Json::array();
            for_each_successor(function[id].terminator,
                               [&](BlockId next) { end["labels"].push_back(printer.label(next)); });
            return Json{{"name", printer.label(id)},
                        {"instructions", array_of(function[id].instructions, as_json)},
                        {"terminator", std::move(end)}};
        });
        document["functions"].push_back(std::move(object));
    }
}

}  // namespace cminus::json
