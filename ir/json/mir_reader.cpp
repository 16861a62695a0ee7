#include "ir/json/mir_reader.hpp"

#include <charconv>
#include <mutex>
#include <set>

#include "ir/tac/counts.hpp"
#include "ir/tac/names.hpp"

namespace cminus::json {
namespace {

/// An instruction only points to its comment, so those that are read are kept to the end.
const char* comment_in(const Field& in) {
    static std::mutex lock;
    static std::set<std::string> kept;
    if (!in.has("comment")) return nullptr;
    const std::scoped_lock guard(lock);
    return kept.insert(printable(in["comment"].text())).first->c_str();
}

Word displacement(const Field& in) { return in.has("d") ? in["d"].integer() : 0; }

std::string_view kind_of(const Field& in) { return in.has("kind") ? std::string_view(in["kind"].text()) : ""; }

}  // namespace

const std::string& plain_name(const Field& in) {
    const std::string& name = in.text();
    const bool starts_well = !name.empty() && (tac::starts_name(name.front()) || name.front() == '.');
    if (!starts_well || !std::ranges::all_of(name, tac::continues_name)) in.refuse_text("is no name");
    return name;
}

Word offset_in(const Field& in, const char* key) {
    constexpr Word most = 16 * runtime::max_data_words;
    return in.has(key) ? in[key].within(-most, most) : 0;
}

float frequency_in(const Field& in) {
    const double frequency = in.value().is_number() ? in.value().get<double>() : -1;
    if (frequency < 0) in.refuse("expected a frequency");
    return static_cast<float>(std::min(frequency, 1e30));
}

int MirScope::register_number(const Field& in) const {
    return static_cast<int>(in.within(0, set.target->register_count - 1));
}

RegisterSet MirScope::registers(const Field& in, const char* key) const {
    RegisterSet all = 0;
    for (const Field& each : in.list(key)) all |= only(register_number(each));
    return all;
}

// Declarations.

MirFunctionReader::MirFunctionReader(const MirScope& scope, const Field& in, mir::FunctionData& function)
    : scope_(scope), function_(function) {
    function.name = plain_name(in["name"]);
    function.position = in.position();
    for (const Field& each : in.list("slots")) read_slot(each);
    for (const Field& each : in.list("values")) read_value(each);
    for (const Field& each : in.list("variables")) read_variable(each);
    for (const Field& each : in.list("blocks")) declare(blocks_, each["name"]);

    function.parameters = operands(in, "parameters");
    function.link = optional_operand(in, "link");
    for (const Field& name : in.list("memory_parameters")) {
        function.memory_parameters.push_back(value(name));
        if (!function.values[value(name)].home) name.refuse_text("arrives in memory, and has no home");
    }
    function.stacked = !in.flag("static");
    function.frame_words = in.has("frame_words") ? in["frame_words"].within(0, runtime::max_data_words) : 0;
    function.stack_bottom = offset_in(in, "stack_bottom");
    function.reserved = scope.registers(in, "reserved");
    if (in.has("clobbers")) function.clobbers = scope.registers(in, "clobbers");
    if (scope.set.target->isa) read_native(in["native"]);
}

void MirFunctionReader::read_slot(const Field& in) {
    declare(slots_, in["name"]);
    mir::Slot slot{plain_name(in["name"]), in["words"].within(0, runtime::max_data_words), {}, in.flag("callers")};
    if (in.has("offset") || slot.is_callers) slot.offset = offset_in(in, "offset");
    function_.slots.add(std::move(slot));
}

void MirFunctionReader::read_value(const Field& in) {
    if (values_.contains(in["name"].text())) in["name"].refuse_text("is declared twice");
    const ValueId id = value(in["name"]);
    const auto which = in.choice("class", class_words, RegisterClass::integer);
    if (scope_.set.target->registers[which] == 0) in.refuse("this machine has no registers of that class");
    function_.values[id].register_class = which;
    if (in.has("home")) function_.values[id].home = slot(in["home"]);
}

void MirFunctionReader::read_variable(const Field& in) {
    const auto [first, last] = in.two_numbers("lines");
    function_.variables.push_back({plain_name(in["name"]), source_type_in(in), first, last,
                                   in.has("value") ? value(in["value"]) : ValueId{},
                                   in.has("slot") ? slot(in["slot"]) : SlotId{}});
}

void MirFunctionReader::read_native(const Field& in) {
    const auto bits = [&](const char* key) {
        if (in[key].integer() != 32 && in[key].integer() != 64) in[key].refuse("expected 32 or 64");
        return in[key].integer<int>();
    };
    function_.native = {plain_name(in["symbol"]),    in.flag("exported"), in.flag("keeps_c_convention"),
                        in.flag("checks_stack"),     bits("word_bits"),   bits("real_bits"),
                        offset_in(in, "frame_bytes")};
    for (const Field& save : in.list("saves"))
        function_.native.saves.push_back({scope_.register_number(save["register"]), offset_in(save, "offset")});
}

// Names.

/// One that is not declared is an integer.
ValueId MirFunctionReader::value(const Field& name) {
    const std::string& text = name.text();
    if (const auto known = values_.find(text); known != values_.end()) return known->second;
    declare(values_, name);
    const bool is_constant = text.starts_with('#') || text.starts_with('[');
    return function_.values.add(is_constant ? mir::Value{"a.constant", constant(name)} : mir::Value{plain_name(name)});
}

/// `#5`, `#@table+1` or `[@size]`. A prime and a number tell apart two that are equal.
mir::Constant MirFunctionReader::constant(const Field& name) const {
    std::string_view text = name.text();
    text = text.substr(0, text.find('\''));
    mir::Constant made{.loaded = text.starts_with('[') && text.ends_with(']')};
    text = text.substr(1, text.size() - (made.loaded ? 2 : 1));
    if (text.starts_with('@') || text.starts_with('%')) {
        const std::size_t sign = std::min(text.find_first_of("+-"), text.size());
        made.symbol = symbol(name, text.substr(0, sign));
        text.remove_prefix(sign);
        if (text.empty()) return made;
        if (text.starts_with('+')) text.remove_prefix(1);
    }
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), made.d);
    if (error != std::errc() || end != text.data() + text.size()) name.refuse_text("is no constant");
    return made;
}

mir::Symbol MirFunctionReader::symbol(const Field& in, std::string_view name) const {
    if (name == "@.outgoing") return mir::Outgoing{};
    const std::string_view rest = name.substr(name.empty() ? 0 : 1);
    if (name.starts_with('@') && scope_.globals.contains(rest)) return scope_.globals.find(rest)->second;
    if (name.starts_with('%') && slots_.contains(rest)) return slots_.find(rest)->second;
    in.refuse_text("names no @global and no %slot");
}

SlotId MirFunctionReader::slot(const Field& name) const { return look_up(slots_, name, "slot of this function"); }

SlotId MirFunctionReader::slot_or_home(const Field& in, ValueId value) {
    if (in.has("slot")) return slot(in["slot"]);
    SlotId& home = function_.values[value].home;
    if (!home) home = function_.slots.add({function_.values[value].name});
    return home;
}

// Operands.

mir::Register MirFunctionReader::operand(const Field& in) {
    const mir::Register made{in.has("value") ? value(in["value"]) : ValueId{},
                             in.has("register") ? scope_.register_number(in["register"]) : no_register};
    if (!made) in.refuse("expected a 'value' or a 'register'");
    return made;
}

mir::Register MirFunctionReader::optional_operand(const Field& in, const char* key) {
    return in.has(key) ? operand(in[key]) : mir::Register{};
}

mir::Register MirFunctionReader::operand_with_value(const Field& in) {
    return {value(in["value"]), operand(in).number};
}

std::vector<mir::Register> MirFunctionReader::operands(const Field& in, const char* key) {
    std::vector<mir::Register> all;
    for (const Field& each : in.list(key)) all.push_back(operand_with_value(each));
    return all;
}

// Instructions.

AnyMirInstruction MirFunctionReader::instruction(const Field& in) { return {form(in), in.position(), comment_in(in)}; }

AnyMirInstruction::Node MirFunctionReader::form(const Field& in) {
    const std::string& op = in["op"].text();
    if (kind_of(in) == "check")
        return mir::Check{condition(in, true), in.choice("fault", runtime::fault_words, runtime::FaultKind::subscript)};
    if (kind_of(in) == "return_if") {
        if (in.has("slot")) in.refuse("a test can return only to an address in a register");
        return mir::ReturnIf{condition(in, false), leave(in)};
    }
    if (op == "call") return call(in);
    if (op == "move_stack") return mir::MoveStack{in["way"].choice<mir::MoveStack::Way>(way_words), offset_in(in, "d")};
    if (op != "move" && op != "spill" && op != "reload") return operation(in);

    const mir::Register r = operand_with_value(in["r"]);
    if (op == "move") return mir::Move{r, operand_with_value(in["s"])};
    if (op == "spill") return mir::Spill{r, slot_or_home(in, r.value)};
    if (function_.is_constant(r.value) && !in.has("slot")) return mir::LoadConstant{r};
    return mir::Reload{r, slot_or_home(in, r.value)};
}

mir::Operation MirFunctionReader::operation(const Field& in) {
    const std::vector<mir::Opcode>& opcodes = scope_.set.opcodes;
    const auto opcode = std::ranges::find(opcodes, in["op"].text(), &mir::OpcodeInfo::name);
    if (opcode == opcodes.end()) in["op"].refuse_text("is no opcode of this machine; --show=machine lists them");
    return {.opcode = *opcode,
            .r = operand(in["r"]),
            .s = optional_operand(in, "s"),
            .t = optional_operand(in, "t"),
            .d = displacement(in),
            .symbol = in.has("symbol") ? symbol(in["symbol"], in["symbol"].text()) : mir::Symbol{},
            .origin = in.choice("origin", origin_words, mir::Operation::Origin::program)};
}

mir::Call MirFunctionReader::call(const Field& in) {
    mir::Call made{.arguments = operands(in, "args"),
                   .result = in.has("r") ? operand_with_value(in["r"]) : mir::Register{},
                   .bases = scope_.registers(in, "bases"),
                   .may_be_variadic = in.flag("variadic")};
    if (in.flag("import")) {
        made.import = look_up(scope_.imports, in["callee"], "import");
    } else {
        made.callee = look_up(scope_.functions, in["callee"], "function of this module");
    }
    return made;
}

mir::Condition MirFunctionReader::condition(const Field& in, bool s_is_compared) {
    return {.relation = in["op"].choice<tac::Relation>(scope_.set.target->branch_names),
            .left = operand(in["r"]),
            .right = s_is_compared ? optional_operand(in, "s") : mir::Register{},
            .operands = in.choice("operands", operand_words, mir::Condition::Operands::words),
            .bound = in.has("bound") ? in["bound"].integer<std::int32_t>() : 0};
}

// Terminators.

mir::Terminator MirFunctionReader::terminator(const Field& in) { return {ending(in), in.position(), comment_in(in)}; }

mir::Terminator::Node MirFunctionReader::ending(const Field& in) {
    const std::string& op = in["op"].text();
    if (kind_of(in) == "branch") return branch(in);
    if (op == "jump") return mir::Jump{edges(in, 1).front()};
    if (op == "table")
        return mir::JumpTable{operand(in["r"]), in["d"].integer<std::int32_t>(), edges(in, in.list("labels").size())};
    if (op == "return") return leave(in);
    if (kind_of(in) == "tail_call") {
        return mir::TailCall{look_up(scope_.functions, in["callee"], "function of this module"), operands(in, "args"),
                             optional_operand(in, "s"), scope_.registers(in, "bases")};
    }
    if (op != "halt") in["op"].refuse_text("cannot end a block");
    mir::Halt halt{optional_operand(in, "r")};
    if (in.has("fault")) halt.fault = in["fault"].choice<runtime::FaultKind>(runtime::fault_words);
    return halt;
}

mir::Branch MirFunctionReader::branch(const Field& in) {
    const std::vector<mir::Edge> both = edges(in, 2);
    mir::Branch made{.condition = condition(in, !in.flag("exact")),
                     .taken = both[0],
                     .otherwise = both[1],
                     .counts = branch_counts_in(in)};
    if (!tac::is_count(made.counts.if_true) || !tac::is_count(made.counts.if_false)) in.refuse(tac::rule_for_counts);
    if (in.has("expected")) made.expected = in.flag("expected");
    if (in.flag("exact")) made.exact = {operand(in["s"]), optional_operand(in, "t"), displacement(in)};
    return made;
}

mir::Return MirFunctionReader::leave(const Field& in) {
    mir::Return made{.value = in.has("t") ? operand_with_value(in["t"]) : mir::Register{},
                     .bases = scope_.registers(in, "bases")};
    if (in.has("slot")) {
        made.saved_link = {slot(in["slot"]), offset_in(in, "d"), optional_operand(in, "s")};
    } else {
        made.link = optional_operand(in, "s");
    }
    return made;
}

std::vector<mir::Edge> MirFunctionReader::edges(const Field& in, std::size_t count) const {
    std::vector<mir::Edge> all;
    for (const Field& label : in.list("labels", count))
        all.push_back({look_up(blocks_, label, "block of this function")});
    const auto one_for_each = [&](const char* key) { return in.has(key) ? in.list(key, count) : std::vector<Field>(); };
    const std::vector<Field> frequencies = one_for_each("frequencies"), reaches = one_for_each("reaches");
    for (std::size_t i = 0; i < frequencies.size(); ++i) all[i].frequency = frequency_in(frequencies[i]);
    for (std::size_t i = 0; i < reaches.size(); ++i) all[i].reach = reaches[i].choice<mir::Reach>(reach_words);
    return all;
}

}  // namespace cminus::json
