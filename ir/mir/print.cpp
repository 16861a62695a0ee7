#include "ir/mir/print.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <map>

#include "ir/mir/instruction_set.hpp"

namespace cminus::mir {
namespace {

std::string spell_registers(const Target& target, RegisterSet registers) {
    std::vector<std::string> names;
    for (int number = 0; number < target.register_count; ++number) {
        if (contains(registers, number)) names.push_back(register_name(target, number));
    }
    return fmt::format("{}", fmt::join(names, " "));
}

std::string heading(const Target& target, Stage stage, const FunctionData& function, const Printer& printer) {
    std::vector<std::string> parameters;
    for (const Register parameter : function.parameters) parameters.push_back(printer.operand(parameter));
    for (const ValueId parameter : function.memory_parameters)
        parameters.push_back("memory " + printer.value(parameter));
    std::string text = fmt::format("function {}({})", function.name, fmt::join(parameters, ", "));
    if (!function.link && !target.isa) return text;
    if (function.link) text += ", returns to " + printer.operand(function.link);
    if (stage >= Stage::allocated)
        text += ", changes " + spell_registers(target, function.clobbers & ~function.reserved);
    return text;
}

void print_slots(const FunctionData& function, const Printer& printer, Listing& listing) {
    for (const SlotId id : function.slots.ids()) {
        const Slot& slot = function.slots[id];
        if (slot.words == 1 && !slot.offset) continue;
        const std::string place = slot.offset ? fmt::format(" at {}", *slot.offset) : "";
        listing.add(
            fmt::format("    {} {}[{}]{}", function.stacked ? "slot" : "static", printer.slot(id), slot.words, place));
    }
}

std::string label_line(const std::string& label, float frequency) {
    return frequency == 1 ? label + ":" : fmt::format("{}:  * runs {:.3g} times", label, frequency);
}

Listing print_globals(const ModuleData& module, Stage stage) {
    constexpr std::array stages{"selected", "laid out", "allocated", "framed"};
    Listing listing;
    listing.add(fmt::format("* mir, {}", stages[static_cast<std::size_t>(stage)]));
    for (const Listing::Line& line : module.data.lines) listing.add(line.text, line.source_line);
    if (module.target->isa) return listing;
    for (const Global& global : module.globals) {
        std::string text = fmt::format("global {}[{}]", global.name, global.words);
        if (stage >= Stage::laid_out) text += fmt::format(" at {}", global.offset);
        if (!global.initial.empty())
            text += " = " + global.initial.to_string([](Word word) { return std::to_string(word); });
        listing.add(std::move(text), global.position.line);
    }
    return listing;
}

}  // namespace

template <AnyModule Module>
Listing print(const Module& module) {
    Listing listing = print_globals(module, Module::stage);
    for (const typename Module::Function& function : module.functions) {
        const Printer printer(module, function);
        listing.add("");
        listing.function = function.name;
        listing.add(heading(*module.target, Module::stage, function, printer), function.position.line);
        print_slots(function, printer, listing);
        for (const BlockId block : function.order) {
            listing.add(label_line(printer.label(block), function[block].frequency));
            for_each_instruction(function[block], [&](const auto& one) {
                listing.add("    " + printer.instruction(one), one.position.line);
            });
        }
        listing.function.clear();
    }
    return listing;
}

template Listing print(const Selected&);
template Listing print(const LaidOut&);
template Listing print(const Allocated&);
template Listing print(const Framed&);

void Printer::name_values_and_slots() {
    tac::NameSpace names;
    for (int number = 0; number < module_.target->register_count; ++number)
        names.claim(register_name(*module_.target, number));
    values_ = names.claim_all(function_.values);
    IdVector<SlotId, Slot> slots = function_.slots;
    for (const ValueId value : function_.values.ids()) {
        // A slot that is named after its value is numbered like it too.
        const SlotId home = function_.values[value].home;
        if (home && slots[home].name == function_.values[value].name) slots[home].name = values_[value];
    }
    slots_ = tac::NameSpace().claim_all(slots);

    std::map<std::string, int> equals;
    for (const ValueId value : function_.values.ids()) {
        const std::optional<Constant>& constant = function_.values[value].constant;
        if (!constant) continue;
        values_[value] = spell(*constant);
        const int count = ++equals[values_[value]];
        if (count > 1) values_[value] += fmt::format("'{}", count);
    }
}

std::string Printer::spell(const Constant& constant) const {
    const std::string name = symbol_name(constant.symbol);
    if (name.empty()) return fmt::format("#{}", constant.d);
    const std::string address = constant.d == 0 ? name : fmt::format("{}{:+}", name, constant.d);
    return constant.loaded ? "[" + address + "]" : "#" + address;
}

std::string Printer::callee(const Call& made) const {
    return made.callee ? name_of_function_(made.callee) : module_.imports[made.import.index].name;
}

std::string Printer::operand(Register operand) const {
    if (operand.number == no_register) return operand.value ? value(operand.value) : "?";
    const std::string name = register_name(*module_.target, operand.number);
    return operand.value ? name + ":" + value(operand.value) : name;
}

std::string Printer::symbol_name(const Symbol& symbol) const {
    return match(
        symbol, [](NoSymbol) { return std::string(); }, [](Outgoing) { return std::string("@.outgoing"); },
        [&](GlobalId global) { return "@" + module_.globals[global].name; },
        [&](SlotId id) { return "%" + slots_[id]; });
}

std::string Printer::address(const Symbol& symbol, Word d, Register base) const {
    const std::string name = symbol_name(symbol);
    const std::string index = base ? "(" + operand(base) + ")" : "";
    if (name.empty()) return fmt::format("{}{}", d, index);
    if (has_addresses_) return fmt::format("{}{} <{}>", d, index, name);
    return d == 0 ? name + index : fmt::format("{}{:+}{}", name, d, index);
}

std::string Printer::call(std::string_view name, const std::vector<Register>& arguments) const {
    std::vector<std::string> operands;
    operands.reserve(arguments.size());
    for (const Register argument : arguments) operands.push_back(operand(argument));
    return fmt::format("{}({})", name, fmt::join(operands, ", "));
}

std::string Printer::test(const Condition& condition) const {
    const std::string_view name = module_.target->branch_names[static_cast<std::size_t>(condition.relation)];
    const std::string left = fmt::format("{} {}", name, operand(condition.left));
    if (condition.operands == Condition::Operands::stack_limit) return left + ", the stack's limit";
    const std::string_view manner = condition.operands == Condition::Operands::unsigned_words ? ", unsigned" : "";
    if (condition.right) return fmt::format("{}, {}{}", left, operand(condition.right), manner);
    return module_.target->isa ? fmt::format("{}, {}{}", left, condition.bound, manner) : left;
}

std::string Printer::spell(const Operation& operation) const {
    std::string text = fmt::format("{} {}", operation.opcode->name, operand(operation.r));
    if (operation.opcode->has_address) {
        text += ", " + address(operation.symbol, operation.d, operation.s);
        return operation.t ? fmt::format("{}[{}]", text, operand(operation.t)) : text;
    }
    if (operation.s) text += ", " + operand(operation.s);
    if (operation.t) return text + ", " + operand(operation.t);
    return operation.opcode->has_immediate ? fmt::format("{}, {}", text, operation.d) : text;
}

std::string Printer::spell(const Check& check) const { return test(check.fails) + ", fault"; }

std::string Printer::spell(const Call& made) const {
    return (made.result ? "call " + operand(made.result) + " = " : "call ") + call(callee(made), made.arguments);
}

std::string Printer::spell(const Move& move) const {
    return fmt::format("move {} from {}", operand(move.to), operand(real(move.from.number)));
}

std::string Printer::spell(const Spill& spill) const {
    return fmt::format("spill {} to %{}", operand(spill.from), slot(spill.slot));
}

std::string Printer::spell(const Reload& reload) const {
    return fmt::format("reload {} from %{}", operand(reload.to), slot(reload.slot));
}

std::string Printer::spell(const LoadConstant& load) const { return "make " + operand(load.to); }

std::string Printer::spell(const MoveStack& move) {
    if (move.way == MoveStack::Way::start) return fmt::format("start the stack at {}", move.bottom);
    return move.way == MoveStack::Way::push ? "push frame" : "pop frame";
}

std::string Printer::spell(const ReturnIf& early) const { return test(early.condition) + ", " + spell(early.leave); }

std::string Printer::spell(const Jump& jump) const { return "jump " + label(jump.edge.target); }

std::string Printer::spell(const Branch& branch) const {
    std::string text = fmt::format("{}, {} else {}", test(branch.condition), label(branch.taken.target),
                                   label(branch.otherwise.target));
    if (!branch.exact) return text;
    const auto& [left, right, bound] = *branch.exact;
    return fmt::format("{}, exact for {} - {}", text, operand(left), right ? operand(right) : std::to_string(bound));
}

std::string Printer::spell(const JumpTable& table) const {
    std::string text = fmt::format("table {} from {}", operand(table.index), table.first);
    for (const Edge& row : table.rows) text += ", " + label(row.target);
    return text;
}

std::string Printer::spell(const Return& leave) const {
    const std::optional<Return::SavedLink>& saved = leave.saved_link;
    std::string text = leave.value ? "return " + operand(leave.value) : "return";
    if (saved) return text + " to " + address(saved->slot, saved->d, saved->base);
    return leave.link ? text + " to " + operand(leave.link) : text;
}

std::string Printer::spell(const TailCall& made) const {
    std::string text = "tail call " + call(callee(made), made.arguments);
    return made.link ? text + ", returning to " + operand(made.link) : text;
}

std::string Printer::spell(const Halt& halt) const {
    if (halt.fault) return fmt::format("{} fault", runtime::fault_words[static_cast<std::size_t>(*halt.fault)]);
    return halt.status ? "halt with " + operand(halt.status) : "halt";
}

}  // namespace cminus::mir
