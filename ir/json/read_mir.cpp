// Reads a module of `mir` from JSON: its declarations, and then each function into the types of the module's stage.
#include "ir/json/mir_reader.hpp"

namespace cminus::json {
namespace {

mir::Global read_mir_global(const Field& in) {
    mir::Global global{.name = plain_name(in["name"]),
                       .type = source_type_in(in),
                       .words = in["words"].within(0, runtime::max_data_words),
                       .position = in.position(),
                       .offset = offset_in(in, "offset")};
    for (const Field& run : in.list("runs")) {
        Word offset = run["offset"].within(global.initial.end(), global.words);
        for (const Field& word : run.list("initial")) global.initial.add(offset++, word.integer());
    }
    if (global.initial.end() > global.words) in.refuse("a global has more initial values than words");
    return global;
}

const Convention* read_convention(const Field& in, const mir::InstructionSet& set) {
    std::vector<std::string> names;
    names.reserve(set.conventions.size());
    for (const Convention* each : set.conventions) names.push_back(mir::convention_name(*set.target, *each));
    return set.conventions[in.choice<std::size_t>(names)];
}

void read_mir_declarations(const Field& root, MirScope& scope, mir::ModuleData& module) {
    const auto words = [&](const char* key) {
        return root.has(key) ? root[key].within(0, runtime::max_data_words) : 0;
    };
    module.target = scope.set.target;
    if (root.has("source")) module.source_name = root["source"].bytes();
    module.machine = machine_in(root);
    for (const Field& text : root.list("strings")) module.strings.push_back(text.bytes());
    if (module.strings.size() > 1) module.strings.erase(module.strings.begin());
    for (const Field& import : root.list("imports")) {
        plain_name(import["name"]);
        scope.imports.emplace(import["name"].text(), ImportId(module.imports.size()));
        module.imports.push_back(c_function_in(import));
    }
    for (const Field& global : root.list("globals")) {
        declare(scope.globals, global["name"]);
        module.globals.add(read_mir_global(global));
    }
    for (const Field& line : root.list("data")) module.data.add(line["text"].bytes(), line.position().line);
    for (const Field& function : root.list("functions")) declare(scope.functions, function["name"]);
    if (!module.target->isa) module.start = look_up(scope.functions, root["start"], "function of this module");
    module.withheld = scope.registers(root, "withheld");
    module.global_words = words("global_words");
    module.data_words = words("data_words");
}

template <class Instruction>
Instruction narrowed(AnyMirInstruction any, const Field& in) {
    const auto convert = [&]<class Form>(Form& form) -> Instruction {
        if constexpr (boost::mp11::mp_contains<typename Instruction::Node, Form>::value) {
            return {std::move(form), any.position, any.comment};
        } else {
            in.refuse("this instruction cannot occur at this stage");
        }
    };
    return visit(convert, any.node);
}

template <mir::AnyModule Module>
AnyIr read_stage(const Field& root, const mir::InstructionSet& set) {
    Module module;
    MirScope scope{set};
    read_mir_declarations(root, scope, module);
    if (Module::stage > mir::Stage::selected) module.convention = read_convention(root["convention"], set);
    for (const Field& in : root.list("functions")) {
        typename Module::Function& function = module.functions[module.functions.add({})];
        MirFunctionReader reader(scope, in, function);
        for (const Field& code : in.list("blocks")) {
            const float frequency = code.has("frequency") ? frequency_in(code["frequency"]) : 1;
            typename Module::Block& block = function[function.add_block(plain_name(code["name"]), frequency)];
            for (const Field& one : code.list("instructions"))
                block.instructions.push_back(narrowed<typename Module::Instruction>(reader.instruction(one), one));
            block.terminator = reader.terminator(code["terminator"]);
        }
    }
    return {std::move(module), root.has("after") ? root["after"].text() : ""};
}

}  // namespace

const mir::InstructionSet& instruction_set_of(const Field& root, mir::InstructionSets sets) {
    root["version"].check_version(newest_mir_version);
    if (!root.has("target")) root.refuse("this dump of 'mir' names no target, so it is too old to be read back");
    std::vector<std::string_view> names;
    for (const mir::InstructionSet& set : sets) names.push_back(set.target->name);
    return sets[root["target"].choice<std::size_t>(names)];
}

AnyIr read_mir(const Field& root, mir::InstructionSets sets) {
    const mir::InstructionSet& set = instruction_set_of(root, sets);
    constexpr std::array readers{read_stage<mir::Selected>, read_stage<mir::LaidOut>, read_stage<mir::Allocated>,
                                 read_stage<mir::Framed>};
    return readers[root["stage"].choice<std::size_t>(stage_words)](root, set);
}

}  // namespace cminus::json
