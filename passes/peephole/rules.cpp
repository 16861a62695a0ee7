#include "passes/peephole/rules.hpp"

#include "ir/mir/edit.hpp"

namespace cminus::mir {
namespace {

/// Whether the second instruction is the last to read what the first one wrote.
bool result_ends_here(const Window& window) {
    const int number = window.first.r.number;
    if (window.second.bases & only(number)) return false;
    return !(window.live_after & only(number)) || (window.second.writes_r() && window.second.r.number == number);
}

/// `LDA a,0(a)` goes.
bool self_move(Window& window) {
    window.drop_first = window.first.is_copy() && window.first.r.number == window.first.s.number;
    return window.drop_first;
}

/// An instruction goes if nothing reads its result and it cannot fault.
bool dead_result(Window& window) {
    const Instruction& one = window.first;
    window.drop_first = one.writes_r() && !has_effect(one) && !(window.live_between & only(one.r.number));
    return window.drop_first;
}

/// `ADD a,x,y; LDA b,0(a)` becomes `ADD b,x,y`.
bool compute_in_place(Window& window) {
    Instruction &first = window.first, &second = window.second;
    if (!first.is_simple() || !first.writes_r() || !second.is_copy()) return false;
    if (second.s.number != first.r.number || !result_ends_here(window)) return false;
    first.r = second.r;
    second = first;
    window.drop_first = true;
    return true;
}

/// `LDA a,0(b); OUT a` becomes `OUT b`.
bool read_original(Window& window) {
    Instruction &first = window.first, &second = window.second;
    if (!first.is_copy() || second.is_call() || !result_ends_here(window)) return false;
    const bool returns = second.kind == Kind::returns || second.kind == Kind::return_if;
    if (returns && second.t.number == first.r.number) return false;
    for_each_use(second, [&](Register& used) {
        if (used.number == first.r.number) used = first.s;
    });
    window.drop_first = true;
    return true;
}

/// `LDA a,2(b); LD c,3(a)` becomes `LD c,5(b)`.
bool fold_offset(Window& window) {
    Instruction &first = window.first, &second = window.second;
    if (!first.is(Opcode::LDA) && !first.is(Opcode::LDC)) return false;
    const bool stores_other = second.is(Opcode::ST) && second.r.number != first.r.number;
    if (!second.is(Opcode::LDA) && !second.is(Opcode::LD) && !stores_other) return false;
    if (second.s.number != first.r.number || !result_ends_here(window)) return false;
    second.s = first.s;
    second.d = runtime::add(second.d, first.d, window.word_bits);
    if (!second.has_symbol()) second.symbol = first.symbol;
    if (!second.s && second.opcode == Opcode::LDA) second.opcode = Opcode::LDC;
    window.drop_first = true;
    return true;
}

/// `ST a,x; LD b,x` becomes `ST a,x; LDA b,0(a)`, for the other rules to finish.
bool load_after_store(Window& window) {
    Instruction &first = window.first, &second = window.second;
    if (!first.is(Opcode::ST) || !second.is(Opcode::LD)) return false;
    if (first.d != second.d || first.s.number != second.s.number) return false;
    // Only a subscript out of range can store to a word that the allocator takes for a constant.
    if (second.kind == Kind::reload && first.kind != Kind::spill) return false;
    second = addressed(Opcode::LDA, second.r, {}, first.r, second.position);
    return true;
}

constexpr PeepholeRule rules[] = {
    {"self-move", self_move},         {"dead-result", dead_result}, {"compute-in-place", compute_in_place},
    {"read-original", read_original}, {"fold-offset", fold_offset}, {"load-after-store", load_after_store},
};

}  // namespace

std::span<const PeepholeRule> peephole_rules() { return rules; }

}  // namespace cminus::mir
