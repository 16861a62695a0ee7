#include "passes/targets/tm/peephole_rules.hpp"

#include "passes/targets/tm/addressing.hpp"

namespace cminus::tmir {
namespace {

/// Whether the second instruction is the last to read what the first one wrote.
bool result_ends_here(const Window& window) {
    const int number = window.first.r.number;
    return window.with_second([&](const auto& second) {
        const Register* result = result_of(second);
        const bool is_overwritten = result && result->number == number;
        return !contains(bases_of(second), number) && (is_overwritten || !contains(window.live_after, number));
    });
}

/// `LDA a,0(a)` goes.
bool self_move(Window& window) {
    window.drop_first = window.first.is_copy() && window.first.r.number == window.first.s.number;
    return window.drop_first;
}

/// An instruction goes if nothing reads its result and it cannot fault.
bool dead_result(Window& window) {
    const Operation& first = window.first;
    window.drop_first =
        first.opcode->effect == OpcodeInfo::Effect::none && !contains(window.live_between, first.r.number);
    return window.drop_first;
}

/// `ADD a,x,y; LDA b,0(a)` becomes `ADD b,x,y`.
bool compute_in_place(Window& window) {
    Operation& first = window.first;
    const Operation* copy = window.second_operation();
    if (!first.opcode->writes_r || !copy || !copy->is_copy()) return false;
    if (copy->s.number != first.r.number || !result_ends_here(window)) return false;
    first.r = copy->r;
    *window.second = {first, window.first_position, window.first_comment};
    window.drop_first = true;
    return true;
}

/// Whether the convention says which register it reads this from.
template <class Instruction>
bool is_fixed_operand(const Instruction& instruction, int number) {
    const ReturnIf* early = as<ReturnIf>(instruction);
    const Return* leave = early ? &early->leave : as<Return>(instruction);
    return callee_of(instruction) || (leave && leave->value.number == number);
}

/// `LDA a,0(b); OUT a` becomes `OUT b`.
bool read_original(Window& window) {
    const Operation& copy = window.first;
    if (!copy.is_copy() || !result_ends_here(window)) return false;
    window.drop_first = window.with_second([&](auto& second) {
        if (is_fixed_operand(second, copy.r.number)) return false;
        for_each_use(second, [&](Register& used) {
            if (used.number == copy.r.number) used = copy.s;
        });
        return true;
    });
    return window.drop_first;
}

/// `LDA a,2(b); LD c,3(a)` becomes `LD c,5(b)`.
bool fold_offset(Window& window) {
    const Operation& first = window.first;
    Operation* second = window.second_operation();
    if (!second || (first.opcode != LDA && first.opcode != LDC)) return false;
    const bool stores_other = second->opcode == ST && second->r.number != first.r.number;
    if (second->opcode != LDA && second->opcode != LD && !stores_other) return false;
    if (second->s.number != first.r.number || !result_ends_here(window)) return false;
    second->s = first.s;
    second->d = runtime::add(second->d, first.d, window.word_bits);
    if (!second->has_symbol()) second->symbol = first.symbol;
    if (!second->s && second->opcode == LDA) second->opcode = LDC;
    window.drop_first = true;
    return true;
}

/// `ST a,x; LD b,x` becomes `ST a,x; LDA b,0(a)`, for the other rules to finish.
bool load_after_store(Window& window) {
    const Operation& store = window.first;
    const Operation* load = window.second_operation();
    if (store.opcode != ST || !load || load->opcode != LD) return false;
    if (store.d != load->d || store.s.number != load->s.number) return false;
    // Only a subscript out of range can store to a word that the allocator takes for a constant.
    if (load->origin == Operation::Origin::reload && store.origin != Operation::Origin::spill) return false;
    *window.second = {addressed(LDA, load->r, {}, store.r), window.second->position};
    return true;
}

constexpr PeepholeRule rules[] = {
    {"self-move", self_move},         {"dead-result", dead_result}, {"compute-in-place", compute_in_place},
    {"read-original", read_original}, {"fold-offset", fold_offset}, {"load-after-store", load_after_store},
};

}  // namespace

std::span<const PeepholeRule> peephole_rules() { return rules; }

}  // namespace cminus::tmir
