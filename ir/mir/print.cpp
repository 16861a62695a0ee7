#include "ir/mir/print.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "ir/tac/names.hpp"

namespace cminus::mir {
namespace {

std::string spell(RegisterSet registers) {
    std::vector<std::string> names;
    for (int number = 0; number < usable_registers; ++number) {
        if (registers & only(number)) names.push_back(fmt::format("r{}", number));
    }
    return fmt::format("{}", fmt::join(names, " "));
}

std::string heading(const Module& module, const Function& function, const Printer& printer) {
    std::vector<std::string> parameters;
    for (const Register parameter : function.parameters) parameters.push_back(printer.operand(parameter));
    for (const ValueId parameter : function.memory_parameters)
        parameters.push_back("memory " + printer.value(parameter));
    std::string text = fmt::format("function {}({})", function.name, fmt::join(parameters, ", "));
    if (function.link) text += ", returns to " + printer.operand(function.link);
    if (function.link && module.stage >= Stage::allocated)
        text += ", changes " + spell(function.clobbers & ~function.reserved);
    return text;
}

void print_function(const Module& module, const Function& function, Listing& listing) {
    const Printer printer(module, function);
    listing.add("");
    listing.function = function.name;
    listing.add(heading(module, function, printer), function.position.line);
    for (const SlotId id : function.slots.ids()) {
        const Slot& slot = function.slots[id];
        if (slot.words == 1 && !slot.offset) continue;
        const std::string place = slot.offset ? fmt::format(" at {}", *slot.offset) : "";
        listing.add(
            fmt::format("    {} {}[{}]{}", function.stacked ? "slot" : "static", printer.slot(id), slot.words, place));
    }
    for (const BlockId id : function.order) {
        const Block& block = function[id];
        listing.add(printer.label(id) +
                    (block.frequency == 1 ? ":" : fmt::format(":  * runs {:.3g} times", block.frequency)));
        for (const Instruction& one : block.instructions)
            listing.add("    " + printer.instruction(one), one.position.line);
        listing.add("    " + printer.terminator(block.terminator), block.terminator.position.line);
    }
    listing.function.clear();
}

}  // namespace

Printer::Printer(const Module& module, const Function& function)
    : module_(module),
      function_(function),
      values_(tac::NameSpace().claim_all(function.values)),
      labels_(tac::NameSpace().claim_all(function.blocks)) {
    IdVector<SlotId, Slot> slots = function.slots;
    for (const ValueId value : function.values.ids()) {
        // A slot that is named after its value is numbered like it too.
        const SlotId home = function.values[value].home;
        if (home && slots[home].name == function.values[value].name) slots[home].name = values_[value];
    }
    slots_ = tac::NameSpace().claim_all(slots);
}

std::string Printer::value(ValueId value) const {
    const std::optional<Constant>& constant = function_.values[value].constant;
    if (!constant) return values_[value];
    const std::string name = symbol_name(constant->symbol);
    if (constant->loaded) return "[" + name + "]";
    if (name.empty()) return fmt::format("#{}", constant->d);
    return constant->d == 0 ? "#" + name : fmt::format("#{}{:+}", name, constant->d);
}

std::string Printer::operand(Register operand) const {
    if (operand.number == no_register) return operand.value ? value(operand.value) : "?";
    if (!operand.value) return fmt::format("r{}", operand.number);
    return fmt::format("r{}:{}", operand.number, value(operand.value));
}

std::string Printer::symbol_name(const Symbol& symbol) const {
    return match(
        symbol, [](NoSymbol) { return std::string(); }, [](Outgoing) { return std::string("@.outgoing"); },
        [&](GlobalId global) { return "@" + module_.globals[global].description.name; },
        [&](SlotId id) { return "%" + slots_[id]; }, [&](FunctionId callee) { return module_.functions[callee].name; });
}

std::string Printer::address(const Instruction& instruction) const {
    const std::string name = symbol_name(instruction.symbol);
    const std::string base = instruction.s ? "(" + operand(instruction.s) + ")" : "";
    if (name.empty()) return fmt::format("{}{}", instruction.d, base);
    if (module_.stage == Stage::framed) return fmt::format("{}{} <{}>", instruction.d, base, name);
    return instruction.d == 0 ? name + base : fmt::format("{}{:+}{}", name, instruction.d, base);
}

std::string Printer::call(const Instruction& instruction) const {
    std::vector<std::string> arguments;
    for (const Register argument : instruction.arguments) arguments.push_back(operand(argument));
    return fmt::format("{}({})", symbol_name(instruction.symbol), fmt::join(arguments, ", "));
}

std::string Printer::instruction(const Instruction& one) const {
    const tm::OpcodeInfo& info = tm::info(one.opcode);
    const std::string result = one.t ? " " + operand(one.t) : "";
    switch (one.kind) {
        case Kind::check: return fmt::format("{} {}, fault", info.name, operand(one.r));
        case Kind::call: return (one.r ? "call " + operand(one.r) + " = " : "call ") + call(one);
        case Kind::return_if:
            return fmt::format("{} {}, return{} to {}", info.name, operand(one.r), result, operand(one.s));
        case Kind::returns: {
            return fmt::format("return{} to {}", result, one.opcode == Opcode::LD ? address(one) : operand(one.s));
        }
        case Kind::tail_call: return fmt::format("tail call {}, returning to {}", call(one), operand(one.s));
        default: break;
    }
    std::string text(info.name);
    if (one.r) text += " " + operand(one.r);
    if (info.form == tm::Form::address) return text + ", " + address(one);
    if (one.s) text += ", " + operand(one.s);
    return one.t ? text + ", " + operand(one.t) : text;
}

std::string Printer::terminator(const Terminator& end) const {
    if (end.kind == Kind::jump) return "jump " + label(end.target);
    if (end.kind != Kind::branch) return instruction(end);
    std::string text = fmt::format("{} {}, {} else {}", tm::info(end.opcode).name, operand(end.r), label(end.target),
                                   label(end.otherwise));
    if (!end.is_exact()) return text;
    return fmt::format("{}, exact for {} - {}", text, operand(end.s), end.t ? operand(end.t) : std::to_string(end.d));
}

Listing print(const Module& module) {
    constexpr std::array stages{"selected", "laid out", "allocated", "framed"};
    Listing listing;
    listing.add(fmt::format("* mir, {}", stages[static_cast<std::size_t>(module.stage)]));
    for (const Global& global : module.globals) {
        std::string text = fmt::format("global {}[{}]", global.description.name, global.words);
        if (module.stage >= Stage::laid_out) text += fmt::format(" at {}", global.description.offset);
        if (!global.initial.empty()) text += fmt::format(" = {}", fmt::join(global.initial, ", "));
        listing.add(std::move(text), global.position.line);
    }
    for (const Function& function : module.functions) print_function(module, function, listing);
    return listing;
}

}  // namespace cminus::mir
