// The textbook's register allocator: values that are live together get different colours, and a colour is a register.
//
//     IN a                        IN r0:a
//     IN b                 =>     IN r1:b
//     ADD c, a, b                 ADD r0:c, r0:a, r1:b
//
// textbook/colouring.hpp has the algorithm, and `--show=interference --show-steps` shows it at work. A value that finds
// no register lives in memory for all of its life, where `allocate-registers` would split it.
#include "passes/codegen/textbook/colouring.hpp"
#include "passes/codegen/textbook/spill_everywhere.hpp"

namespace cminus::mir {

Allocated graph_colouring(LaidOut module, Context& context) {
    return allocate_in_rounds(std::move(module), colour_graph, context.remarks);
}

}  // namespace cminus::mir
