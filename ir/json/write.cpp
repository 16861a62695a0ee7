// The envelope of every JSON dump, and the IRs that are only written: trees, `mir` and TM code.
#include "ir/json/json.hpp"
#include "ir/json/parts.hpp"
#include "ir/mir/print.hpp"
#include "ir/three_address/spelling.hpp"

namespace cminus::json {
namespace {

Json tree_json(const Tree& tree) {
    Json node{{"kind", tree.kind}};
    for (const auto& [name, value] : tree.attributes) node["attributes"][std::string(name)] = value;
    node = located(std::move(node), tree.position);
    if (!tree.children.empty()) node["children"] = array_of(tree.children, tree_json);
    return node;
}

Json register_json(const mir::Printer& printer, mir::Register operand) {
    Json object = Json::object();
    if (operand.value) object["value"] = printer.value(operand.value);
    if (operand.number != mir::no_register) object["register"] = operand.number;
    return object;
}

Json mir_instruction_json(const mir::Printer& printer, const mir::Instruction& instruction, const std::string& text) {
    constexpr std::array kinds{"plain",     "move", "spill",  "reload",  "check",     "call",
                               "return_if", "jump", "branch", "returns", "tail_call", "halt"};
    static_assert(kinds.size() == static_cast<std::size_t>(mir::Kind::halt) + 1);
    const auto operand = [&](mir::Register each) { return register_json(printer, each); };
    Json object{{"kind", kinds[static_cast<std::size_t>(instruction.kind)]}, {"op", tm::info(instruction.opcode).name}};
    if (instruction.r) object["r"] = operand(instruction.r);
    if (instruction.s) object["s"] = operand(instruction.s);
    if (instruction.t) object["t"] = operand(instruction.t);
    object["d"] = instruction.d;
    if (instruction.is_call()) object["args"] = array_of(instruction.arguments, operand);
    object["text"] = text;
    return located(std::move(object), instruction.position);
}

Json mir_function_json(const mir::Module& module, const mir::Function& function) {
    const mir::Printer printer(module, function);
    const auto block_json = [&](BlockId id) {
        const mir::Block& block = function[id];
        Json end = mir_instruction_json(printer, block.terminator, printer.terminator(block.terminator));
        end["labels"] = Json::array();
        for_each_successor(block.terminator, [&](BlockId next) { end["labels"].push_back(printer.label(next)); });
        const Json instructions = array_of(block.instructions, [&](const mir::Instruction& instruction) {
            return mir_instruction_json(printer, instruction, printer.instruction(instruction));
        });
        return Json{{"name", printer.label(id)}, {"instructions", instructions}, {"terminator", std::move(end)}};
    };
    const auto slot_json = [&](SlotId id) {
        Json slot{{"name", printer.slot(id)}, {"words", function.slots[id].words}};
        if (function.slots[id].offset) slot["offset"] = *function.slots[id].offset;
        return slot;
    };
    return {
        {"name", function.name},
        {"parameters", array_of(function.parameters, [&](mir::Register each) { return register_json(printer, each); })},
        {"slots", array_of(function.slots.ids(), slot_json)},
        {"blocks", array_of(function.order, block_json)}};
}

void add_mir(Json& document, const mir::Module& module, std::string_view only) {
    constexpr std::array stages{"selected", "laid_out", "allocated", "framed"};
    add_machine(document, module.machine, module.strings, module.imports);
    document["stage"] = stages[static_cast<std::size_t>(module.stage)];
    document["globals"] = array_of(module.globals, [](const mir::Global& global) {
        return Json{{"name", global.description.name}, {"words", global.words}};
    });
    Json& functions = document["functions"] = Json::array();
    for (const mir::Function& function : module.functions) {
        if (only.empty() || function.name == only) functions.push_back(mir_function_json(module, function));
    }
}

Json tm_instruction_json(const tm::Program& program, std::uint32_t address) {
    const auto& [opcode, r, s, t, d] = program.code[address];
    Json object{{"address", address}, {"op", tm::info(opcode).name}, {"r", r}, {"s", s}};
    if (tm::info(opcode).form == tm::Form::registers) {
        object["t"] = t;
    } else {
        object["d"] = d;
    }
    const tm::Annotation& annotation = program.annotations[address];
    if (annotation.source_line != 0) object["line"] = annotation.source_line;
    if (!annotation.comment.empty()) object["comment"] = annotation.comment;
    return object;
}

void add_program(Json& document, const tm::Program& program, std::string_view only) {
    add_machine(document, program.machine, program.strings, program.imports);
    document["data"] = array_of(
        program.data, [](const tm::Data& data) { return Json{{"address", data.address}, {"words", data.words}}; });
    std::uint32_t begin = 0, end = only.empty() ? static_cast<std::uint32_t>(program.code.size()) : 0;
    document["functions"] = array_of(program.functions, [&](const tm::Function& function) {
        if (function.name == only) begin = function.begin, end = function.end;
        return Json{{"name", function.name}, {"begin", function.begin}, {"end", function.end}};
    });
    Json& code = document["code"] = Json::array();
    for (std::uint32_t address = begin; address < end; ++address) code.push_back(tm_instruction_json(program, address));
}

Json import_json(const runtime::Import& import) {
    Json object{{"name", import.name}};
    object["parameters"] = array_of(import.parameters, [](runtime::Import::Parameter parameter) {
        return Json{{"scalar", tac::spell(parameter.scalar)}, {"array", parameter.array}};
    });
    if (import.result) object["result"] = tac::spell(*import.result);
    return object;
}

}  // namespace

std::string from_bytes(std::string_view bytes) {
    std::string text;
    for (const char c : bytes) {
        const auto byte = static_cast<unsigned char>(c);
        if (byte >= 0x80) text += static_cast<char>(0xC0 | byte >> 6);
        text += static_cast<char>(byte >= 0x80 ? byte & 0xBF : byte);
    }
    return text;
}

Json located(Json object, Position position) {
    if (position.line != 0) object["position"] = {position.line, position.column};
    return object;
}

void add_machine(Json& document, runtime::Machine machine, const std::vector<std::string>& strings,
                 const std::vector<runtime::Import>& imports) {
    document["machine"] = {{"extended", machine.extended}, {"word_bits", machine.word_bits}};
    document["strings"] = array_of(strings, from_bytes);
    document["imports"] = array_of(imports, import_json);
}

std::string write(const AnyIr& ir, std::string_view function, std::string_view dump) {
    Json document{{"ir", name_of(ir.kind())}, {"version", tac::format_version}};
    if (!dump.empty()) document["dump"] = dump;
    match(
        ir.module, [&](const Source& source) { document["text"] = source.text; },
        [&](const OneOf<tokens::Module, ast::Module, typed::Module> auto&) {
            document["tree"] = tree_json(*outline(ir, function));
        },
        [&](const OneOf<tac::Module, ssa::Module> auto& module) { add_module(document, module, function); },
        [&](const mir::Module& module) { add_mir(document, module, function); },
        [&](const tm::Program& program) { add_program(document, program, function); });
    return document.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace cminus::json
