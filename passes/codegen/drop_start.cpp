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

}  // namespace

Changed drop_start(Selected& module, Context& context) {
    Selected::Function& start = module.functions[module.start];
    if (start.name != start_name) return Changed::no;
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
