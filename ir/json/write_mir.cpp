// `mir` as JSON. Whatever its form, an instruction's registers go by the keys `r`, `s` and `t`. A key that would have
// its usual value is left out.
#include <fmt/format.h>

#include <cfloat>

#include "ir/json/mir_words.hpp"
#include "ir/mir/calls.hpp"
#include "ir/mir/print.hpp"
#include "ir/numbered.hpp"

namespace cminus::json {
namespace {

template <class Value>
void put_unless(Json& object, const char* key, const Value& value, const std::type_identity_t<Value>& usual = {}) {
    if (value != usual) object[key] = value;
}

/// With no more digits than a float has.
double rounded(float frequency) { return std::stod(fmt::to_string(std::min(frequency, FLT_MAX))); }

Json numbers_in(const Target& target, RegisterSet registers) {
    Json numbers = Json::array();
    for (int number = 0; number < target.register_count; ++number) {
        if (contains(registers, number)) numbers.push_back(number);
    }
    return numbers;
}

class MirFunctionWriter {
public:
    template <mir::AnyModule Module>
    MirFunctionWriter(const Module& module, const typename Module::Function& function)
        : module_(module), target_(*module.target), function_(function), printer_(module, function) {}

    Json heading() const {
        Json object = located({{"name", function_.name}}, function_.position);
        object["parameters"] = operands(function_.parameters);
        if (function_.link) object["link"] = operand(function_.link);
        for (const ValueId value : function_.memory_parameters)
            object["memory_parameters"].push_back(printer_.value(value));
        put_unless(object, "static", !function_.stacked);
        put_unless(object, "frame_words", function_.frame_words);
        put_unless(object, "stack_bottom", function_.stack_bottom);
        if (function_.reserved != 0) object["reserved"] = numbers_in(target_, function_.reserved);
        if (function_.clobbers != ~RegisterSet{0}) object["clobbers"] = numbers_in(target_, function_.clobbers);
        if (target_.isa) object["native"] = native(function_.native);
        for (const RegisterClass which : register_classes) {
            object["usable"][word_for(class_words, which)] =
                numbers_in(target_, usable_registers(module_, function_, which));
        }
        object["slots"] = array_of(function_.slots.ids(), [&](SlotId id) { return slot(id); });
        object["values"] = array_of(function_.values.ids(), [&](ValueId id) { return value(id); });
        object["variables"] = array_of(function_.variables, [&](const mir::Variable& each) { return variable(each); });
        return object;
    }

    template <mir::AnyModule Module>
    Json block(const Module& module, BlockId id, const typename Module::Block& code) const {
        const auto instruction = [&](const auto& one) {
            Json object = visit([this](const auto& node) { return this->keys_of(node); }, one.node);
            if (result_of(one)) object["writes"] = true;
            if (Module::stage >= mir::Stage::allocated && is_call(one))
                object["clobbers"] = numbers_in(target_, clobbered_by(module, one));
            if (one.comment) object["comment"] = one.comment;
            object["text"] = printer_.instruction(one);
            return located(std::move(object), one.position);
        };
        Json object{{"name", printer_.label(id)}};
        put_unless(object, "frequency", rounded(code.frequency), 1);
        object["instructions"] = array_of(code.instructions, instruction);
        object["terminator"] = instruction(code.terminator);
        add_edges(object["terminator"], code.terminator);
        return object;
    }

private:
    static Json native(const mir::NativeFunction& function) {
        Json object{{"symbol", function.symbol}, {"word_bits", function.word_bits}, {"real_bits", function.real_bits}};
        put_unless(object, "exported", function.is_exported);
        put_unless(object, "keeps_c_convention", function.keeps_c_convention);
        put_unless(object, "checks_stack", function.checks_stack);
        put_unless(object, "frame_bytes", function.frame_bytes);
        for (const auto& [number, offset] : function.saves)
            object["saves"].push_back({{"register", number}, {"offset", offset}});
        return object;
    }

    Json slot(SlotId id) const {
        const mir::Slot& slot = function_.slots[id];
        Json object{{"name", printer_.slot(id)}, {"words", slot.words}};
        if (slot.offset) object["offset"] = *slot.offset;
        put_unless(object, "callers", slot.is_callers);
        return object;
    }

    Json value(ValueId id) const {
        const mir::Value& value = function_.values[id];
        Json object{{"name", printer_.value(id)}};
        put_unless(object, "class", word_for(class_words, value.register_class), "integer");
        if (value.home) object["home"] = printer_.slot(value.home);
        return object;
    }

    Json variable(const mir::Variable& variable) const {
        Json object{{"name", variable.name},
                    {"type", source_type_json(variable.type)},
                    {"lines", {variable.first_line, variable.last_line}}};
        if (variable.value) object["value"] = printer_.value(variable.value);
        if (variable.slot) object["slot"] = printer_.slot(variable.slot);
        return object;
    }

    Json operand(mir::Register each) const {
        Json object = Json::object();
        if (each.value) object["value"] = printer_.value(each.value);
        put_unless(object, "register", each.number, no_register);
        return object;
    }

    Json operands(const std::vector<mir::Register>& all) const {
        return array_of(all, [&](mir::Register each) { return operand(each); });
    }

    void add_edges(Json& object, const mir::Terminator& end) const {
        std::vector<mir::Edge> edges;
        for_each_edge(end, [&](const mir::Edge& edge) { edges.push_back(edge); });
        object["labels"] = array_of(edges, [&](const mir::Edge& edge) { return printer_.label(edge.target); });
        if (std::ranges::any_of(edges, [](const mir::Edge& edge) { return edge.frequency != 1; }))
            object["frequencies"] = array_of(edges, [](const mir::Edge& edge) { return rounded(edge.frequency); });
        if (std::ranges::any_of(edges, [](const mir::Edge& edge) { return edge.reach != mir::Reach::branch; }))
            object["reaches"] =
                array_of(edges, [](const mir::Edge& edge) { return word_for(reach_words, edge.reach); });
    }

    // The keys of each form.

    Json form(std::string_view kind, std::string_view op, std::array<mir::Register, 3> registers = {},
              Word d = 0) const {
        Json object{{"kind", kind}, {"op", op}};
        for (std::size_t i = 0; i < registers.size(); ++i) {
            if (registers[i]) object[std::string(1, "rst"[i])] = operand(registers[i]);
        }
        object["d"] = d;
        return object;
    }

    Json test(std::string_view kind, const mir::Condition& condition, mir::Register s, mir::Register t, Word d) const {
        Json object = form(kind, word_for(target_.branch_names, condition.relation), {condition.left, s, t}, d);
        put_unless(object, "operands", word_for(operand_words, condition.operands), "words");
        put_unless(object, "bound", condition.bound);
        return object;
    }

    Json with_bases(Json object, RegisterSet bases) const {
        if (bases != 0) object["bases"] = numbers_in(target_, bases);
        return object;
    }

    Json with_slot(Json object, SlotId slot) const {
        object["slot"] = printer_.slot(slot);
        return object;
    }

    Json keys_of(const mir::Operation& one) const {
        constexpr std::array kinds{"plain", "move", "spill", "reload", "move_stack", "move_stack", "spill"};
        Json object = form(word_for(kinds, one.origin), one.opcode->name, {one.r, one.s, one.t}, one.d);
        put_unless(object, "symbol", printer_.symbol_name(one.symbol));
        put_unless(object, "origin", word_for(origin_words, one.origin), "program");
        return object;
    }

    Json keys_of(const mir::Check& check) const {
        Json object = test("check", check.fails, check.fails.right, {}, 0);
        put_unless(object, "fault", word_for(runtime::fault_words, check.fault), "subscript");
        return object;
    }

    Json keys_of(const mir::Call& call) const {
        Json object = with_bases(form("call", "call", {call.result}), call.bases);
        object["callee"] = printer_.callee(call);
        object["args"] = operands(call.arguments);
        put_unless(object, "import", !call.callee);
        put_unless(object, "variadic", call.may_be_variadic);
        return object;
    }

    Json keys_of(const mir::Move& move) const { return form("move", "move", {move.to, move.from}); }
    Json keys_of(const mir::Spill& spill) const { return with_slot(form("spill", "spill", {spill.from}), spill.slot); }
    Json keys_of(const mir::Reload& load) const { return with_slot(form("reload", "reload", {load.to}), load.slot); }
    Json keys_of(const mir::LoadConstant& load) const { return form("reload", "reload", {load.to}); }

    Json keys_of(const mir::MoveStack& move) const {
        Json object = form("move_stack", "move_stack", {}, move.bottom);
        object["way"] = word_for(way_words, move.way);
        return object;
    }

    Json keys_of(const mir::ReturnIf& early) const {
        return with_bases(test("return_if", early.condition, early.leave.link, early.leave.value, 0),
                          early.leave.bases);
    }

    Json keys_of(const mir::Jump& /*jump*/) const { return form("jump", "jump"); }

    Json keys_of(const mir::Branch& branch) const {
        const mir::Branch::Exact exact = branch.exact.value_or(mir::Branch::Exact{branch.condition.right});
        Json object = test("branch", branch.condition, exact.left, exact.right, exact.bound);
        put_unless(object, "exact", branch.exact.has_value());
        if (branch.expected) object["expected"] = *branch.expected;
        if (branch.counts.any()) object["counts"] = {branch.counts.if_true, branch.counts.if_false};
        return object;
    }

    Json keys_of(const mir::JumpTable& table) const { return form("table", "table", {table.index}, table.first); }

    Json keys_of(const mir::Return& leave) const {
        const mir::Return::SavedLink saved = leave.saved_link.value_or(mir::Return::SavedLink{.base = leave.link});
        Json object = with_bases(form("returns", "return", {{{}, saved.base, leave.value}}, saved.d), leave.bases);
        return saved.slot ? with_slot(std::move(object), saved.slot) : object;
    }

    Json keys_of(const mir::TailCall& call) const {
        Json object = with_bases(form("tail_call", "call", {{{}, call.link}}), call.bases);
        object["callee"] = printer_.callee(call);
        object["args"] = operands(call.arguments);
        return object;
    }

    Json keys_of(const mir::Halt& halt) const {
        Json object = form("halt", "halt", {halt.status});
        if (halt.fault) object["fault"] = word_for(runtime::fault_words, *halt.fault);
        return object;
    }

    const mir::ModuleData& module_;
    const Target& target_;
    const mir::FunctionData& function_;
    mir::Printer printer_;
};

Json mir_global(const mir::Global& global) {
    Json object{{"name", global.name}, {"words", global.words}};
    if (global.type != tac::SourceType{}) object["type"] = source_type_json(global.type);
    put_unless(object, "offset", global.offset);
    for (const auto& run : global.initial.runs())
        object["runs"].push_back({{"offset", run.offset}, {"initial", run.words}});
    return located(std::move(object), global.position);
}

void add_mir_declarations(Json& document, const mir::ModuleData& module) {
    const Target& target = *module.target;
    add_machine(document, module.machine, module.strings, module.imports);
    document["target"] = target.name;
    document["source"] = from_bytes(module.source_name);
    if (module.convention) document["convention"] = mir::convention_name(target, *module.convention);
    if (module.withheld != 0) document["withheld"] = numbers_in(target, module.withheld);
    put_unless(document, "global_words", module.global_words);
    put_unless(document, "data_words", module.data_words);
    document["globals"] = array_of(module.globals, mir_global);
    document["data"] = array_of(module.data.lines, [](const Listing::Line& line) {
        return located({{"text", from_bytes(line.text)}}, {line.source_line, 0});
    });
}

template <mir::AnyModule Module>
void add_mir_module(Json& document, const Module& module, std::string_view only) {
    document["stage"] = word_for(stage_words, Module::stage);
    add_mir_declarations(document, module);
    if (module.start) document["start"] = module.functions[module.start].name;
    document["functions"] = Json::array();
    for (const typename Module::Function& function : module.functions) {
        if (!only.empty() && function.name != only) continue;
        const MirFunctionWriter writer(module, function);
        Json object = writer.heading();
        object["blocks"] = array_of(function.order, [&](BlockId id) { return writer.block(module, id, function[id]); });
        document["functions"].push_back(std::move(object));
    }
}

}  // namespace

void add_mir(Json& document, const AnyIr& ir, std::string_view function) {
    if (!ir.after.empty()) document["after"] = ir.after;
    const AnyIr numbered = with_repeats_numbered(ir);
    match(
        numbered.module, [&](const mir::AnyModule auto& module) { add_mir_module(document, module, function); },
        [](const auto&) {});
}

}  // namespace cminus::json
