// Removes a store that is never read (dead store elimination).
//
//     store g[0], 1    =>    store g[0], 2
//     store g[0], 2
//
// A store is dead if nothing in the program reads its region, or if its block stores to the same address again before
// anything may read it. Memory cannot be seen after a fault, so a check in between does not matter.
#include <ranges>

#include "ir/analysis/memory.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed remove_dead_stores(Module& module, Context& context) {
    constexpr std::size_t most_remembered = 16;
    const Memory memory(module);
    const Footprint program = memory.footprint_of_program();
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        Function& function = module.functions[id];
        Doomed dead;
        for (const BlockId block : function.order) {
            std::vector<Address> overwritten;
            for (Instruction& instruction : std::views::reverse(function[block].instructions)) {
                const auto* store = get_if<Store>(&instruction.operation);
                if (!store) {
                    std::erase_if(overwritten,
                                  [&](const Address& word) { return memory.may_read(id, instruction, word); });
                } else if (!program.reads(memory.region(id, store->address.base)) ||
                           std::ranges::count(overwritten, store->address) > 0) {
                    context.remarks.done(instruction.position, "what this stores is never read");
                    dead.insert(&instruction);
                } else {
                    if (overwritten.size() == most_remembered) overwritten.erase(overwritten.begin());
                    overwritten.push_back(store->address);
                }
            }
        }
        erase_doomed(function, function.order, dead);
        changed |= changed_if(!dead.empty());
    }
    return changed;
}

}  // namespace cminus::ssa
