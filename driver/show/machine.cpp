// The target's registers and opcodes, for whoever writes a pass on machine code.
#include "driver/show/subject.hpp"
#include "passes/targets/instruction_sets.hpp"

namespace cminus::show {
namespace {

Set roles_of(int number, const Convention& convention) {
    Set roles;
    for (const RegisterClass which : register_classes) {
        const std::span<const int> arguments = convention.arguments[which];
        const auto argument = std::ranges::find(arguments, number);
        if (argument != arguments.end())
            roles.push_back("argument " + std::to_string(argument - arguments.begin() + 1));
        if (convention.result[which] == number) roles.emplace_back("result");
    }
    if (convention.link == number) roles.emplace_back("link");
    if (convention.stack_pointer == number) roles.emplace_back("stack pointer");
    if (contains(convention.callee_saved, number)) roles.emplace_back("callee-saved");
    return roles;
}

Table table_of_registers(const mir::ModuleData& module) {
    const Target& target = *module.target;
    Table table{"registers", {"number", "name", "class", "roles"}};
    for (int number = 0; number < target.register_count; ++number) {
        Cell which;
        if (contains(target.all_registers(), number))
            which = std::string(contains(target.registers.real, number) ? "real" : "integer");
        table.rows.push_back({Word{number}, mir::register_name(target, number), which,
                              module.convention ? roles_of(number, *module.convention) : Set{}});
    }
    return table;
}

Table table_of_opcodes(const mir::ModuleData& module) {
    constexpr std::array effects{"none", "cannot fault", "may fault"};
    Table table{"opcodes", {"name", "writes", "reads", "address", "effect", "assembly"}};
    const auto set = std::ranges::find(all_instruction_sets(), module.target, &mir::InstructionSet::target);
    for (const mir::Opcode opcode : set->opcodes) {
        if (opcode->needs_extended_machine && !module.machine.extended) continue;
        Set writes, reads;
        (opcode->writes_r ? writes : reads).emplace_back("r");
        if (opcode->reads_s) reads.emplace_back("s");
        if (opcode->reads_t) reads.emplace_back("t");
        table.rows.push_back({std::string(opcode->name), writes, reads, opcode->has_address,
                              std::string(effects[static_cast<std::size_t>(opcode->effect)]),
                              opcode->syntax.empty() ? Cell() : Cell(std::string(opcode->syntax))});
    }
    return table;
}

}  // namespace

View machine(Subject& subject) {
    View view;
    match(
        subject.ir.module,
        [&](const mir::AnyModule auto& module) {
            view.tables = {table_of_registers(module), table_of_opcodes(module)};
        },
        [](const auto&) {});
    for (const Table& table : view.tables) view.drawing.boxes.push_back(lines_of(table));
    for (const Code& code : subject.functions) view.functions.push_back(code.start_view());
    return view;
}

}  // namespace cminus::show
