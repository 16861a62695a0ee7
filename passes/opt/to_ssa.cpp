// Into SSA form. Three-address code is SSA with its variables assigned too often, which is just what `repair` mends.
#include "ir/ssa/repair.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Module to_ssa(tac::Module source, Context& /*context*/) {
    Module module{std::move(static_cast<Declarations&>(source))};
    for (tac::Function& original : source.functions) {
        Function function = with_blocks<Block>(std::move(original));
        // A variable is now many values, so the debugger can no longer be told where it is.
        for (Variable& variable : function.variables) variable.home.reset();
        repair(function);
        module.functions.add(std::move(function));
    }
    return module;
}

}  // namespace cminus::ssa
