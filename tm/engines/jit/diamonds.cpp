#include "tm/engines/jit/diamonds.hpp"

#include <algorithm>
#include <bitset>

namespace cminus::tm::jit {
namespace {

constexpr std::size_t most_diamond_steps = 6;

using RegisterSet = std::bitset<register_count>;

/// Whether the tested register was lately computed from a load through a base. A wrong answer costs only time.
bool depends_on_array(std::span<const Decoded> ops, std::size_t branch) {
    constexpr std::size_t furthest = 32;
    RegisterSet sources;
    sources.set(ops[branch].r);
    for (std::size_t back = 1; back <= std::min(furthest, branch); ++back) {
        const Decoded& op = ops[branch - back];
        if (!info(op.opcode).writes_r() || !sources[op.r]) continue;
        if (op.action == Action::load && op.s != no_base) return true;
        sources.reset(op.r).set(op.s);
        if (info(op.opcode).reads_t()) sources.set(op.t);
    }
    return false;
}

/// Ends with the first address that cannot be part of a way.
Way follow(std::span<const Decoded> ops, std::size_t start, std::size_t branch, bool may_access) {
    Way way{start};
    RegisterSet fresh;  // These can be neither guessed nor checked in advance.
    fresh.set(ops[branch].r);
    while (way.size() <= most_diamond_steps && way.back() != branch) {
        const Decoded& op = ops[way.back()];
        const bool tests_sign = op.action == Action::branch && op.opcode < Opcode::JEQ && !fresh[op.r];
        const bool cheap = op.action >= Action::set && op.action <= Action::multiply &&
                           (!accesses_memory(op) || (may_access && !fresh[op.s]));
        if (op.action == Action::jump || (tests_sign && is_taken_on_positive(op.opcode))) {
            way.push_back(op.d);
        } else if (tests_sign || (cheap && op.r != pc_register)) {
            if (info(op.opcode).writes_r()) fresh.set(op.r);
            way.push_back(way.back() + 1);
        } else {
            break;
        }
    }
    return way;
}

}  // namespace

std::optional<Diamond> find_diamond(std::span<const Decoded> ops, std::size_t branch) {
    if (!depends_on_array(ops, branch)) return std::nullopt;
    // A test for equality mostly comes out the same way, so it is not worth the dearer kind of way.
    const bool tests_order = ops[branch].opcode < Opcode::JEQ;
    Way taken = follow(ops, ops[branch].d, branch, false), not_taken = follow(ops, branch + 1, branch, tests_order);
    const auto meeting = std::ranges::find_first_of(taken, not_taken);
    if (meeting == taken.end()) return std::nullopt;
    const std::size_t join = *meeting;
    taken.erase(meeting, taken.end());
    not_taken.erase(std::ranges::find(not_taken, join), not_taken.end());
    if (taken.size() + not_taken.size() > most_diamond_steps) return std::nullopt;
    return Diamond{std::move(taken), std::move(not_taken), join};
}

}  // namespace cminus::tm::jit
