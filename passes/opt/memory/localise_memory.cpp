// Scalar replacement. An object whose words are only ever named by constant subscripts, in one activation of one
// function, need not be in memory: each word becomes a variable. That is a local array, or a global that only the entry
// function uses, as many are once their users have been inlined.
#include <map>

#include "ir/analysis/memory.hpp"
#include "ir/ssa/edit.hpp"
#include "ir/ssa/repair.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// The regions with a use that is anything but a direct access to a known word.
IdVector<RegionId, bool> find_pinned_regions(const Module& module, const Memory& memory) {
    IdVector<RegionId, bool> pinned(memory.region_count());
    IdVector<RegionId, std::optional<Type>> types(memory.region_count());
    for (const FunctionId id : module.functions.ids()) {
        const Function& function = module.functions[id];
        const bool runs_once = id == module.entry && memory.calls().call_count(id) == 0;
        const auto pin = [&](const Operand& operand) {
            if (function.type_of(operand) == Type::ptr) pinned[memory.region(id, operand)] = true;
        };
        for (const BlockId block : function.order) {
            for (const Phi& phi : function[block].phis) for_each_operand(phi, pin);
        }
        for_each_instruction(function, [&](const Instruction& instruction) {
            const Address* address = address_of(instruction);
            if (!address || !memory.fixed_word(id, *address) || (is<GlobalId>(address->base) && !runs_once)) {
                return for_each_operand(instruction, pin);
            }
            const Type type = moved_type(function, instruction);
            if (std::exchange(types[memory.region(id, address->base)], type).value_or(type) != type) pin(address->base);
            if (const auto* global = get_if<GlobalId>(&address->base)) {
                const Operand initial = initial_word(module.globals[*global], *memory.fixed_word(id, *address), type);
                if (function.type_of(initial) != type) pin(address->base);
            }
        });
    }
    return pinned;
}

}  // namespace

Changed localise_memory(Module& module, Context& context) {
    const Memory memory(module);
    const IdVector<RegionId, bool> pinned = find_pinned_regions(module, memory);
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        Function& function = module.functions[id];
        std::map<std::pair<RegionId, Word>, ValueId> variables;
        std::vector<Instruction> initialisers;
        for_each_instruction(function, [&](Instruction& access) {
            const Address* address = address_of(access);
            if (!address || pinned[memory.region(id, address->base)]) return;
            const Word word = *memory.fixed_word(id, *address);
            ValueId& variable = variables[{memory.region(id, address->base), word}];
            if (!variable) {
                const Type type = moved_type(function, access);
                const auto* global = get_if<GlobalId>(&address->base);
                const Operand initial = global ? initial_word(module.globals[*global], word, type) : constant(type, 0);
                const std::string& name =
                    global ? module.globals[*global].name : function.slots[get<SlotId>(address->base)].name;
                context.remarks.done(access.position, "'", name, "' need not be in memory");
                variable = function.add_value(name, type);
                initialisers.push_back({variable, Copy{initial}, function.position});
            }
            use_variable(access, variable);
        });
        if (initialisers.empty()) continue;
        std::vector<Instruction>& entry = function[function.entry()].instructions;
        entry.insert(entry.begin(), initialisers.begin(), initialisers.end());
        repair(function);
        forward_copies(function);
        changed = Changed::yes;
    }
    return changed;
}

}  // namespace cminus::ssa
