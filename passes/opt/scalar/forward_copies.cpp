// Copy propagation, as a clean-up. A pass that finds a simpler value for an instruction only makes it a copy, and this
// pass runs next.
//
//     y = x              =>      write x
//     write y
//
// It differs from `propagate-copies` only in making no remarks, since these copies are not the programmer's.
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed clean_up_copies(Function& function, Context& /*context*/) { return changed_if(forward_copies(function)); }

}  // namespace cminus::ssa
