// Starts the program in its entry function, if nothing else calls that. It then needs no return address, and halts
// where it would have returned.
//
//     function .start: call main()
//                      halt              =>     function main: ...
//     function main:   ...                                     halt
//                      return to link
#include "ir/mir/calls.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

void halt_in_place_of_returning(Selected::Function& function, bool with_status) {
    for (const BlockId block : function.order) {
        Terminator& end = function[block].terminator;
        if (const Return* leave = as<Return>(end)) end.node = Halt{with_status ? leave->value : Register{}};
    }
    function.link = {};
}

/// What comes before the start's call stores constants into globals.
void take_over_initialisers(Selected::Function& start, Selected::Function& entry) {
    std::vector<VirtualInstruction>& stores = start[start.entry()].instructions;
    stores.pop_back();
    for (VirtualInstruction& store : stores) {
        for_each_use(store,
                     [&](Register& constant) { constant.value = entry.values.add(start.values[constant.value]); });
    }
    std::vector<VirtualInstruction>& first = entry[entry.entry()].instructions;
    first.insert(first.begin(), stores.begin(), stores.end());
}

/// Whether it is still as selection made it, with only stores of constants before its one call. Machine code that is
/// read back may have any start.
bool is_plain(const Selected& module, const Selected::Function& start) {
    const Selected::Block& block = start[start.entry()];
    const auto stores_constant = [&](const VirtualInstruction& one) {
        bool is_constant = as<Operation>(one) && !result_of(one);
        for_each_use(one,
                     [&](Register used) { is_constant = is_constant && used.value && start.is_constant(used.value); });
        return is_constant;
    };
    return start.name == start_name && module.start.index + 1 == module.functions.size() &&
           as<Halt>(block.terminator) && !block.instructions.empty() && callee_of(block.instructions.back()) &&
           std::all_of(block.instructions.begin(), block.instructions.end() - 1, stores_constant);
}

}  // namespace

Changed drop_start(Selected& module, Context& context) {
    Selected::Function& start = module.functions[module.start];
    if (!is_plain(module, start)) return Changed::no;
    const Selected::Block& prelude = start[start.entry()];
    const FunctionId entry_id = callee_of(prelude.instructions.back());
    Selected::Function& entry = module.functions[entry_id];
    if (Calls(module).call_count(entry_id) > 1) {
        context.remarks.missed(entry.position, "'", entry.name, "' is called, so it must be able to return");
        return Changed::no;
    }

    context.remarks.done(entry.position, "the program starts in '", entry.name, "'");
    halt_in_place_of_returning(entry, bool(get<Halt>(prelude.terminator.node).status));
    take_over_initialisers(start, entry);
    module.functions.resize(module.functions.size() - 1);  // The start is the last.
    module.start = entry_id;
    return Changed::yes;
}

}  // namespace cminus::mir
