// The envelope of every JSON dump, and the IRs that are only written: trees and TM code.
#include "ir/json/json.hpp"
#include "ir/json/mir_words.hpp"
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

}  // namespace

Json import_json(const runtime::Import& import) {
    Json object{{"name", import.name}};
    object["parameters"] = array_of(import.parameters, [](runtime::Import::Parameter parameter) {
        return Json{{"scalar", tac::spell(parameter.scalar)}, {"array", parameter.array}};
    });
    if (import.result) object["result"] = tac::spell(*import.result);
    if (import.library != runtime::Library::c) object["library"] = tac::spell(import.library);
    return object;
}

Json source_type_json(const tac::SourceType& type) {
    return {{"scalar", tac::spell(type.scalar)}, {"dimensions", type.dimensions}};
}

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
    if (machine.real_bits != 32) document["machine"]["real_bits"] = machine.real_bits;
    document["version"] = runtime::oldest_format_version(machine, imports, 0);
    document["strings"] = array_of(strings, from_bytes);
    document["imports"] = array_of(imports, import_json);
}

std::string write(const AnyIr& ir, std::string_view function, std::string_view dump) {
    Json document{{"ir", name_of(ir.kind())}, {"version", 1}};  // What needs a later version says so below.
    if (!dump.empty()) document["dump"] = dump;
    match(
        ir.module, [&](const Source& source) { document["text"] = source.text; },
        [&](const OneOf<tac::Module, ssa::Module> auto& module) { add_module(document, module, function); },
        [&](const mir::AnyModule auto&) { add_mir(document, ir, function); },
        [&](const OneOf<hosted::Module, Assembly, LlvmText> auto&) { document["text"] = to_text(print(ir), function); },
        [&](const auto&) { document["tree"] = tree_json(*outline(ir, function)); },
        [&](const tm::Program& program) { add_program(document, program, function); });
    return document.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace cminus::json
