// A program starts by calling its entry function. If nothing else does, the entry can be the start itself: it needs no
// return address, and halts where it would have returned.

#include <algorithm>

#include "ir/mir/calls.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {

Changed drop_start(Module& module, Context& context) {
    const FunctionId last(module.functions.size() - 1);
    if (module.functions[module.start].name != start_name) return Changed::no;
    Function& start = module.functions[last];
    Block& prelude = start[start.entry()];
    const FunctionId entry_id = prelude.instructions.back().callee();
    Function& entry = module.functions[entry_id];
    if (Calls(module).call_count(entry_id) > 1) {
        context.remarks.missed(entry.position, "'", entry.name, "' is called, so it must be able to return");
        return Changed::no;
    }

    for (const BlockId block : entry.order) {
        Terminator& end = entry[block].terminator;
        if (end.kind != Kind::returns) continue;
        const Register status = prelude.terminator.r ? end.t : Register{};
        end = {{.kind = Kind::halt, .opcode = prelude.terminator.opcode, .r = status, .position = end.position}};
    }
    // What comes before the call stores constants into globals.
    prelude.instructions.pop_back();
    for (Instruction& store : prelude.instructions) store.r.value = entry.values.add(start.values[store.r.value]);
    std::vector<Instruction>& first = entry[entry.entry()].instructions;
    first.insert(first.begin(), prelude.instructions.begin(), prelude.instructions.end());

    context.remarks.done(entry.position, "the program starts in '", entry.name, "'");
    entry.link = {};
    module.start = entry_id;
    module.functions.resize(last.index);
    return Changed::yes;
}

}  // namespace cminus::mir
