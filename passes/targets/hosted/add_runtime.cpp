// Adds the parts of the run time that the program needs, so that its assembly links with the C library alone.
//
//     call_import cminus.write_line(n)     =>      call_import cminus.write_line(n)
//                                                  ...
//                                                  function cminus.write_line(value) { ... }
//
// The run time is runtime.tac and sysy_library.tac. This pass also decides which functions test for stack overflow.
// Only a recursive one must, because the stack has room under its limit for every frame once.
#include <algorithm>
#include <set>

#include "ir/analysis/call_graph.hpp"
#include "ir/tac/names.hpp"
#include "ir/three_address/parse.hpp"
#include "passes/language/front_end.hpp"
#include "passes/pass.hpp"
#include "passes/profiling.hpp"
#include "passes/targets/hosted/c_library.hpp"
#include "passes/targets/hosted/runtime_sources.hpp"
#include "support/text.hpp"

namespace cminus::hosted {
namespace {

using Names = std::set<std::string, std::less<>>;

// Choosing from the text

/// An import, a global or a function. The lines at the top of the file have no name.
struct Item {
    std::string_view name, text;
    bool is_chosen = false;
};

std::string_view name_at_start(std::string_view text) {
    return text.substr(0, std::ranges::find_if_not(text, tac::continues_name) - text.begin());
}

std::vector<Item> split_into_items(std::string_view text) {
    std::vector<Item> items{{"", text, true}};
    for (const std::string_view line : split_lines(text)) {
        if (!line.starts_with("import ") && !line.starts_with("global ") && !line.starts_with("function ")) continue;
        const std::string_view rest = text.substr(line.data() - text.data());
        items.back().text.remove_suffix(rest.size());
        items.push_back({name_at_start(line.substr(line.find(' ') + 1)), rest});
    }
    return items;
}

void add_names_in(std::string_view text, Names& names) {
    for (std::string_view line : split_lines(text)) {
        while (!line.empty() && line.front() != ';') {
            const std::string_view name = name_at_start(line);
            if (!name.empty()) names.emplace(name);
            line.remove_prefix(std::max<std::size_t>(name.size(), 1));
        }
    }
}

/// The items that are wanted, and all that those name in turn. Empty if there are none.
std::string choose_items(std::string_view text, Names wanted) {
    std::vector<Item> items = split_into_items(text);
    const auto is_missing = [&](const Item& item) { return !item.is_chosen && wanted.contains(item.name); };
    if (std::ranges::none_of(items, is_missing)) return "";
    add_names_in(items.front().text, wanted);
    for (auto item = std::ranges::find_if(items, is_missing); item != items.end();
         item = std::ranges::find_if(items, is_missing)) {
        item->is_chosen = true;
        add_names_in(item->text, wanted);
    }
    std::string chosen;
    for (const Item& item : items) chosen += item.is_chosen ? item.text : "";
    return chosen;
}

// Making a unit of it

/// `printf.real` is `printf`, with the arguments that this declaration gives it.
CSignature signature_of_import(const runtime::Import& import, runtime::Machine machine) {
    if (import.name.starts_with(runtime_prefix)) return in_run_time(import);
    CSignature signature =
        *true_signature(import.name == "exit" ? "exit.c" : import.name.substr(0, import.name.find('.')));
    const std::vector<CType> declared = as_declared(import, machine).parameters;
    signature.parameters.insert(signature.parameters.end(), declared.begin() + std::ssize(signature.parameters),
                                declared.end());
    return signature;
}

Definition definition_of(const tac::Function& function) {
    if (function.name == "cminus.main")
        return {"main", CSignature{"main", CType::int32, {CType::int32, CType::pointer}}, true};
    const auto c_type = [](tac::Type type) {
        constexpr std::array types{CType::int32, CType::int64, CType::float32, CType::float64, CType::pointer};
        return types[static_cast<std::size_t>(type)];
    };
    CSignature signature{function.name};
    if (function.result) signature.result = c_type(*function.result);
    for (const ValueId parameter : function.parameters)
        signature.parameters.push_back(c_type(function.values[parameter].type));
    return {function.name, signature};
}

/// Its lines are not the program's, and C is not told the sizes of arrays.
void adapt(tac::Function& function) {
    function.position = {};
    for (const BlockId id : function.order) {
        visit([](auto& end) { end.position = {}; }, function[id].terminator);
        for (tac::Instruction& instruction : function[id].instructions) {
            instruction.position = {};
            auto* call = get_if<tac::CallImport>(&instruction.operation);
            for (std::size_t i = 0; call && i < call->arguments.size(); ++i) {
                if (function.type_of(call->arguments[i]) == tac::Type::ptr)
                    call->arguments.erase(call->arguments.begin() + static_cast<std::ptrdiff_t>(i) + 1);
            }
        }
    }
}

void add_unit(Module& module, std::string_view text, Names& wanted) {
    const std::string chosen = choose_items(text, wanted);
    if (chosen.empty()) return;
    Unit unit{get<tac::Module>(tac::parse(chosen))};
    for (const runtime::Import& import : unit.code.imports) {
        unit.imports.add(signature_of_import(import, unit.code.machine));
        if (import.name.starts_with(runtime_prefix)) wanted.insert(import.name);
    }
    for (tac::Function& function : unit.code.functions) {
        adapt(function);
        unit.definitions.add(definition_of(function));
    }
    for (tac::Global& global : unit.code.globals) global.position = {};
    module.units.push_back(std::move(unit));
}

// What the program needs

void want_fault_reports(const tac::Function& function, Names& wanted) {
    for (const BlockId block : function.order) {
        for (const tac::Instruction& instruction : function[block].instructions) {
            const auto* binary = get_if<tac::Binary>(&instruction.operation);
            if (binary && function.type_of(binary->left) == function.integer && may_divide_by_zero(*binary))
                wanted.insert("cminus.fault_zero");
            if (is<tac::CheckLower>(instruction.operation) || is<tac::CheckUpper>(instruction.operation))
                wanted.insert("cminus.fault_subscript");
        }
    }
}

/// More than all frames take, each counted once, with room for the C library's.
Word bytes_of_all_frames(const tac::Module& program) {
    constexpr Word for_c = 1 << 20, for_a_call = 512, for_a_value = 32, alignment = 16;
    Word bytes = for_c;
    for (const tac::Function& function : program.functions) {
        bytes += for_a_call + for_a_value * std::ssize(function.values);
        for (const tac::Slot& slot : function.slots) bytes += slot.words * program.machine.word_bits / 8 + alignment;
    }
    return bytes / alignment * alignment;
}

/// A call takes at least 16 bytes here, and a word on TM. There, SysY's programs get a stack of 2^26 words, and the
/// others at most 2^25.
Word bytes_for_recursion(const Unit& program) {
    const auto is_sysy = [](const CSignature& import) { return import.symbol.starts_with(sysy_prefix); };
    return Word{16} << (std::ranges::any_of(program.imports, is_sysy) ? 26 : 25);
}

void fill_in(tac::Module& run_time, const Unit& unit, const Profiling* profiling) {
    const tac::Module& program = unit.code;
    std::ranges::replace(run_time.strings, std::string("<source>"), printable(program.source_name, 4096));
    if (profiling) std::ranges::replace(run_time.strings, std::string("<profile>"), profiling->path_to_write);
    for (tac::Global& global : run_time.globals) {
        if (global.name == "cminus.frame_bytes") global.initial.push_back(tac::Integer{bytes_of_all_frames(program)});
        if (global.name == "cminus.recursion_bytes") global.initial.push_back(tac::Integer{bytes_for_recursion(unit)});
    }
}

}  // namespace

Changed add_runtime(Module& module, Context& context) {
    Names wanted;
    Unit& program = module.program();
    if (program.code.source_name.empty()) program.code.source_name = context.front_end.source.name;
    for (const CSignature& import : program.imports) {
        if (import.symbol.starts_with(runtime_prefix)) wanted.insert(import.symbol);
    }
    const CallGraph calls(program.code);
    for (const FunctionId id : program.code.functions.ids()) {
        want_fault_reports(program.code.functions[id], wanted);
        // Without `main`, the stack is C's, and its limit is not known.
        program.definitions[id].checks_stack = calls.recursive(id) && program.code.has_main();
        if (program.definitions[id].checks_stack) wanted.insert("cminus.fault_stack");
    }
    if (program.code.has_main()) wanted.insert("cminus.main");

    add_unit(module, sysy_library_text(), wanted);
    add_unit(module, runtime_text(), wanted);
    if (module.units.size() > 1) fill_in(module.units.back().code, module.program(), context.profiling);
    return Changed::yes;
}

}  // namespace cminus::hosted
