// A scalar global that neither a function nor its callees assign is as good as a constant there.
//
//     LD t, @size                    SUB d, i, [@size]
//     SUB d, i, t            =>      OUT [@size]
//     LD u, @size
//     OUT u
//
// Its loads become one value that nothing defines. So the allocator loads it where it is needed, and never stores a
// copy of it in the frame (rematerialisation).

#include <boost/dynamic_bitset.hpp>
#include <map>

#include "ir/mir/calls.hpp"
#include "ir/tmir/target.hpp"
#include "passes/pass.hpp"

namespace cminus::tmir {
namespace {

using GlobalSet = boost::dynamic_bitset<>;

/// None unless the instruction is that access, by name, to a global of one word.
GlobalId scalar_accessed(const LaidOut& module, const VirtualInstruction& instruction, Opcode opcode) {
    const Operation* access = as(opcode, instruction);
    if (!access || access->s || !is<GlobalId>(access->symbol)) return {};
    const GlobalId id = get<GlobalId>(access->symbol);
    return module.globals[id].words == 1 ? id : GlobalId{};
}

/// The globals that may be reached through a pointer or an index.
GlobalSet exposed_globals(const LaidOut& module) {
    GlobalSet exposed(module.globals.size());
    const auto expose = [&](const Symbol& symbol) {
        if (const auto* global = get_if<GlobalId>(&symbol)) exposed.set(global->index);
    };
    for (const LaidOut::Function& function : module.functions) {
        for (const Value& value : function.values) {
            if (value.constant && !value.constant->loaded) expose(value.constant->symbol);
        }
        for (const BlockId block : function.order) {
            for (const VirtualInstruction& one : function[block].instructions) {
                const Operation* operation = as<Operation>(one);
                if (operation && (operation->s || operation->opcode == LDA)) expose(operation->symbol);
            }
        }
    }
    return exposed;
}

IdVector<FunctionId, GlobalSet> assigned_during_calls(const LaidOut& module) {
    const GlobalSet exposed = exposed_globals(module);
    IdVector<FunctionId, GlobalSet> assigned(module.functions.size(), exposed);
    const Calls calls(module);
    for (const std::span<const FunctionId> cycle : calls.cycles_bottom_up()) {
        GlobalSet all = exposed;
        for (const FunctionId id : cycle) {
            for (const FunctionId callee : calls.callees(id)) all |= assigned[callee];
            for (const BlockId block : module.functions[id].order) {
                for (const VirtualInstruction& one : module.functions[id][block].instructions) {
                    if (const GlobalId global = scalar_accessed(module, one, ST)) all.set(global.index);
                }
            }
        }
        for (const FunctionId id : cycle) assigned[id] = all;
    }
    return assigned;
}

IdVector<ValueId, int> count_definitions(const LaidOut::Function& function) {
    IdVector<ValueId, int> definitions(function.values.size());
    for (const Register parameter : function.parameters) ++definitions[parameter.value];
    for (const ValueId parameter : function.memory_parameters) ++definitions[parameter];
    for (const Variable& variable : function.variables) {
        if (variable.value) ++definitions[variable.value];  // The debugger expects to find it in its home.
    }
    for (const BlockId block : function.order) {
        for (const VirtualInstruction& one : function[block].instructions) {
            if (const Register* result = result_of(one)) ++definitions[result->value];
        }
    }
    return definitions;
}

Changed share_loads_in(const LaidOut& module, LaidOut::Function& function, const GlobalSet& assigned,
                       Remarks& remarks) {
    const IdVector<ValueId, int> definitions = count_definitions(function);
    std::map<GlobalId, ValueId> shared;
    IdVector<ValueId, ValueId> replacement(function.values.size());
    for (const BlockId block : function.order) {
        std::erase_if(function[block].instructions, [&](const VirtualInstruction& load) {
            const GlobalId global = scalar_accessed(module, load, LD);
            if (!global) return false;
            const std::string& name = module.globals[global].name;
            if (assigned[global.index]) {
                remarks.missed(load.position, "'", name, "' may change during '", function.name, "'");
                return false;
            }
            const ValueId loaded = result_of(load)->value;
            if (definitions[loaded] != 1) return false;
            if (!shared.contains(global)) shared[global] = function.values.add({name, Constant{global, 0, true}});
            replacement[loaded] = shared[global];
            remarks.done(load.position, "'", name, "' does not change during '", function.name, "'");
            return true;
        });
    }
    for (const BlockId block : function.order) {
        for_each_instruction(function[block], [&](auto& one) {
            for_each_use(one, [&](Register& used) {
                if (replacement.contains(used.value) && replacement[used.value]) used.value = replacement[used.value];
            });
        });
    }
    return changed_if(!shared.empty());
}

}  // namespace

Changed share_loads(LaidOut& module, Context& context) {
    const IdVector<FunctionId, GlobalSet> assigned = assigned_during_calls(module);
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        changed |= share_loads_in(module, module.functions[id], assigned[id], context.remarks);
    }
    return changed;
}

}  // namespace cminus::tmir
