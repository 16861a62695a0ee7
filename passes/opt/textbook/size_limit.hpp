// The textbook's passes keep a set for every block, so they leave a huge function alone.
#pragma once

#include "ir/analysis/gen_kill.hpp"
#include "ir/tac/tac.hpp"
#include "passes/pass.hpp"

namespace cminus::tac {

/// If so, a remark says so.
inline bool is_too_large(const Function& function, const Graph& graph, std::size_t members, Remarks& remarks) {
    if (sets_fit_in_memory(graph, members)) return false;
    remarks.missed(function.position, "'", function.name, "' is too large to keep a set for each of its blocks");
    return true;
}

}  // namespace cminus::tac
