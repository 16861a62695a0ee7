// `tac` and `ssa` as JSON. It has the names of the text form, and every instruction has its operands in one list, so
// that a pass in another language can rewrite operands without knowing each instruction.
#include <cmath>

#include "ir/json/parts.hpp"
#include "ir/tac/names.hpp"
#include "ir/three_address/spelling.hpp"

namespace cminus::json {
namespace {

using tac::spell;

class TacWriter {
public:
    template <class BlockType>
    explicit TacWriter(const tac::ModuleOf<BlockType>& module) : module_(module), names_(module) {}

    void add_declarations(Json& document) const {
        document["source"] = from_bytes(module_.source_name);
        add_machine(document, module_.machine, module_.strings, module_.imports);
        document["entry"] = names_.functions[module_.entry];
        document["result_is_status"] = module_.result_is_status;
        if (!module_.exports.empty()) document["exports"] = array_of(module_.exports, import_json);
        document["version"] = tac::format_version(module_);
        document["globals"] = array_of(module_.globals.ids(), [&](GlobalId id) { return global(id); });
    }

    template <class BlockType>
    Json function(const tac::FunctionOf<BlockType>& code, FunctionId id) {
        locals_ = tac::LocalNames(names_, code);
        values_ = &code.values;
        Json object = located({{"name", names_.functions[id]}}, code.position);
        object["parameters"] = array_of(code.parameters, [&](ValueId value) {
            return Json{{"name", locals_.values[value]}, {"type", spell(code.values[value].type)}};
        });
        if (code.result) object["result"] = spell(*code.result);
        if (code.calls) object["calls"] = *code.calls;
        object["slots"] = array_of(code.slots.ids(), [&](SlotId slot) {
            return Json{{"name", locals_.slots[slot]}, {"words", code.slots[slot].words}};
        });
        object["variables"] = array_of(code.variables, [&](const tac::Variable& each) { return variable(each); });
        object["blocks"] =
            array_of(code.order, [&](BlockId each) { return block(each, code[each], tac::phis_of(code[each])); });
        return object;
    }

private:
    /// `initial` has the words at the start, and `runs` any that follow a gap.
    Json global(GlobalId id) const {
        const tac::Global& global = module_.globals[id];
        Json object{{"name", names_.globals[id]},
                    {"words", global.words},
                    {"type", source_type_json(global.type)},
                    {"initial", Json::array()}};
        for (const auto& run : global.initial.runs()) {
            const Json words = array_of(run.words, [&](const tac::Operand& word) { return operand(word); });
            if (run.offset == 0) {
                object["initial"] = words;
            } else {
                object["runs"].push_back({{"offset", run.offset}, {"initial", words}});
            }
        }
        return located(std::move(object), global.position);
    }

    Json variable(const tac::Variable& variable) const {
        Json object{{"name", variable.name},
                    {"type", source_type_json(variable.type)},
                    {"lines", {variable.first_line, variable.last_line}}};
        if (variable.home) object["home"] = operand(*variable.home);
        return object;
    }

    Json block(BlockId id, const tac::Block& code, std::span<const ssa::Phi> phis) const {
        Json instructions = array_of(phis, [&](const ssa::Phi& each) { return phi(each); });
        for (const tac::Instruction& each : code.instructions) instructions.push_back(instruction(each));
        return {{"name", locals_.blocks[id]},
                {"instructions", std::move(instructions)},
                {"terminator", terminator(code.terminator)}};
    }

    Json operand(const tac::Operand& any) const {
        return match(
            any, [](tac::Integer integer) { return Json(integer.value); },
            [&](tac::Real real) {
                const double value = runtime::to_real(real.bits, module_.machine.real_bits);
                return std::isfinite(value) ? Json{{"real", value}} : Json{{"bits", real.bits}};
            },
            [&](ValueId id) { return Json(locals_.values[id]); }, [&](GlobalId id) { return Json(names_.globals[id]); },
            [&](SlotId id) { return Json(locals_.slots[id]); },
            [&](StringId id) { return Json{{"string", from_bytes(module_.strings[id.index])}}; });
    }

    template <class Node>
    Json arguments(const Node& node) const {
        Json list = Json::array();
        tac::for_each_operand(node, [&](const tac::Operand& each) { list.push_back(operand(each)); });
        return list;
    }

    Json start(std::string_view op, ValueId result) const {
        if (!result) return {{"op", op}};
        return {{"op", op}, {"dest", locals_.values[result]}, {"type", spell((*values_)[result].type)}};
    }

    Json phi(const ssa::Phi& node) const {
        Json object = start("phi", node.result);
        object["args"] = array_of(node.inputs, [&](const auto& input) { return operand(input.value); });
        object["labels"] = array_of(node.inputs, [&](const auto& input) { return locals_.blocks[input.from]; });
        return located(std::move(object), node.position);
    }

    Json instruction(const tac::Instruction& node) const {
        Json object = start(mnemonic(node.operation), node.result);
        object["args"] = arguments(node.operation);
        match(
            node.operation,
            [&](const OneOf<tac::Load, tac::Store> auto& access) { object["offset"] = access.address.offset; },
            [&](const OneOf<tac::Read, tac::Write> auto& transfer) { object["format"] = spell(transfer.format); },
            [&](const tac::Call& call) { object["callee"] = names_.functions[call.callee]; },
            [&](const tac::CallImport& call) { object["callee"] = module_.imports[call.callee.index].name; },
            [](const OneOf<tac::Copy, tac::Binary, tac::Compare, tac::Convert, tac::CheckLower, tac::CheckUpper,
                           tac::ArgumentCount, tac::Argument> auto&) {});
        return located(std::move(object), node.position);
    }

    Json terminator(const tac::Terminator& node) const {
        Json object = match(
            node, [](const tac::Jump&) { return Json{{"op", "jump"}}; },
            [](const tac::Branch& branch) {
                Json made{
                    {"op", "branch"}, {"relation", spell(branch.relation)}, {"likelihood", spell(branch.likelihood)}};
                if (branch.counts.any()) made["counts"] = {branch.counts.if_true, branch.counts.if_false};
                return made;
            },
            [](const tac::Return&) { return Json{{"op", "return"}}; },
            [](const tac::Exit&) { return Json{{"op", "exit"}}; });
        object["args"] = arguments(node);
        Json& labels = object["labels"] = Json::array();
        tac::for_each_successor(node, [&](BlockId target) { labels.push_back(locals_.blocks[target]); });
        return located(std::move(object), tac::position_of(node));
    }

    const tac::Declarations& module_;
    const tac::ModuleNames names_;

    // Of the function being written.
    tac::LocalNames locals_;
    const IdVector<ValueId, tac::Value>* values_ = nullptr;
};

}  // namespace

template <class BlockType>
void add_module(Json& document, const tac::ModuleOf<BlockType>& module, std::string_view function) {
    TacWriter writer(module);
    writer.add_declarations(document);
    Json& functions = document["functions"] = Json::array();
    for (const FunctionId id : module.functions.ids()) {
        const auto& code = module.functions[id];
        if (function.empty() || code.name == function) functions.push_back(writer.function(code, id));
    }
}

template void add_module(Json&, const tac::Module&, std::string_view);
template void add_module(Json&, const ssa::Module&, std::string_view);

}  // namespace cminus::json
