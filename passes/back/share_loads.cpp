// A scalar global that neither a function nor its callees assign is as good as a constant there. Its loads become one
// value that nothing defines, so the allocator loads it where it is needed, and never stores a copy of it in the frame.

#include <boost/dynamic_bitset.hpp>
#include <map>

#include "ir/mir/calls.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

using GlobalSet = boost::dynamic_bitset<>;

/// None unless the instruction is that access, by name, to a global of one word.
GlobalId scalar_accessed(const Module& module, const Instruction& instruction, Opcode access) {
    if (!instruction.is(access) || instruction.s || !is<GlobalId>(instruction.symbol)) return {};
    const GlobalId id = get<GlobalId>(instruction.symbol);
    return module.globals[id].words == 1 ? id : GlobalId{};
}

/// The globals that may be reached through a pointer or an index.
GlobalSet exposed_globals(const Module& module) {
    GlobalSet exposed(module.globals.size());
    const auto expose = [&](const Symbol& symbol) {
        if (const auto* global = get_if<GlobalId>(&symbol)) exposed.set(global->index);
    };
    for (const Function& function : module.functions) {
        for (const Value& value : function.values) {
            if (value.constant && !value.constant->loaded) expose(value.constant->symbol);
        }
        for (const BlockId block : function.order) {
            for (const Instruction& one : function[block].instructions) {
                if (one.s || one.is(Opcode::LDA)) expose(one.symbol);
            }
        }
    }
    return exposed;
}

IdVector<FunctionId, GlobalSet> assigned_during_calls(const Module& module) {
    const GlobalSet exposed = exposed_globals(module);
    IdVector<FunctionId, GlobalSet> assigned(module.functions.size(), exposed);
    const Calls calls(module);
    for (const std::vector<FunctionId>& cycle : calls.cycles_bottom_up()) {
        GlobalSet all = exposed;
        for (const FunctionId id : cycle) {
            for (const FunctionId callee : calls.callees(id)) all |= assigned[callee];
            for (const BlockId block : module.functions[id].order) {
                for (const Instruction& one : module.functions[id][block].instructions) {
                    if (const GlobalId global = scalar_accessed(module, one, Opcode::ST)) all.set(global.index);
                }
            }
        }
        for (const FunctionId id : cycle) assigned[id] = all;
    }
    return assigned;
}

IdVector<ValueId, int> count_definitions(const Function& function) {
    IdVector<ValueId, int> definitions(function.values.size());
    for (const Register parameter : function.parameters) ++definitions[parameter.value];
    for (const ValueId parameter : function.memory_parameters) ++definitions[parameter];
    for (const Variable& variable : function.variables) {
        if (variable.value) ++definitions[variable.value];  // The debugger expects to find it in its home.
    }
    for (const BlockId block : function.order) {
        for (const Instruction& one : function[block].instructions) {
            if (one.writes_r()) ++definitions[one.r.value];
        }
    }
    return definitions;
}

Changed share_loads_in(const Module& module, Function& function, const GlobalSet& assigned, Remarks& remarks) {
    const IdVector<ValueId, int> definitions = count_definitions(function);
    std::map<GlobalId, ValueId> shared;
    IdVector<ValueId, ValueId> replacement(function.values.size());
    for (const BlockId block : function.order) {
        std::erase_if(function[block].instructions, [&](const Instruction& load) {
            const GlobalId global = scalar_accessed(module, load, Opcode::LD);
            if (!global) return false;
            const std::string& name = module.globals[global].description.name;
            if (assigned[global.index]) {
                remarks.missed(load.position, "'", name, "' may change during '", function.name, "'");
                return false;
            }
            if (definitions[load.r.value] != 1) return false;
            if (!shared.contains(global)) shared[global] = function.values.add({name, Constant{global, 0, true}});
            replacement[load.r.value] = shared[global];
            remarks.done(load.position, "'", name, "' does not change during '", function.name, "'");
            return true;
        });
    }
    for (const BlockId block : function.order) {
        for_each_instruction(function[block], [&](Instruction& one) {
            for_each_use(one, [&](Register& used) {
                if (replacement.contains(used.value) && replacement[used.value]) used.value = replacement[used.value];
            });
        });
    }
    return changed_if(!shared.empty());
}

}  // namespace

Changed share_loads(Module& module, Context& context) {
    const IdVector<FunctionId, GlobalSet> assigned = assigned_during_calls(module);
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        changed |= share_loads_in(module, module.functions[id], assigned[id], context.remarks);
    }
    return changed;
}

}  // namespace cminus::mir
