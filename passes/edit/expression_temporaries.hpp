// Keeps expressions of `tac` in temporaries, for the passes that remove their redundant computations.
#pragma once

#include <map>
#include <set>

#include "ir/analysis/expressions.hpp"

namespace cminus::tac {

/// The temporary of each expression that has one, by its number.
using Temporaries = std::map<std::size_t, ValueId>;

/// Each expression that one of the `redundant` instructions computes gets a temporary. Those instructions then copy it,
/// and all others that compute the expression also fill it:
///
///     x = add a, b    =>    kept = add a, b        y = add a, b    =>    y = kept
///                           x = kept
Temporaries reuse_through_temporaries(Function& function, const Expressions& expressions,
                                      const std::set<const Instruction*>& redundant);

}  // namespace cminus::tac
