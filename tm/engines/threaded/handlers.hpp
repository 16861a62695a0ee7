// The threaded engine's handlers. Each is a function of a few processor instructions that ends by jumping to the next
// one, with the machine's registers in its arguments. This file is compiled once for each word size, after a
// definition of `Unsigned` and of `patterns`, and always with tail calls optimised.
#pragma once

#include <type_traits>
#include <utility>

#include "tm/engines/threaded/slot.hpp"
#include "tm/floats.hpp"

#ifdef CMINUS_PINNED
#define CMINUS_PARAMETERS Unsigned r0, Unsigned r1, Unsigned r2, Unsigned r3, Unsigned r4, Unsigned r5
#define CMINUS_ARGUMENTS r0, r1, r2, r3, r4, r5
#else
#define CMINUS_PARAMETERS                                                                                    \
    const Slot<Unsigned>*slot, Unsigned r0, Unsigned r1, Unsigned r2, Unsigned r3, Unsigned r4, Unsigned r5, \
        Unsigned r6, Unsigned *memory, std::uint64_t memory_size, std::int64_t fuel
#define CMINUS_ARGUMENTS slot, r0, r1, r2, r3, r4, r5, r6, memory, memory_size, fuel
#endif

#if defined(__clang__) && __has_cpp_attribute(clang::preserve_none)
#define CMINUS_CONVENTION __attribute__((preserve_none))
#else
#define CMINUS_CONVENTION
#endif

#if __has_cpp_attribute(clang::musttail)
#define CMINUS_GO_TO(handler) [[clang::musttail]] return handler(CMINUS_ARGUMENTS)
#else
#define CMINUS_GO_TO(handler) return handler(CMINUS_ARGUMENTS)
#endif

namespace cminus::tm::threaded {
namespace {

#ifdef CMINUS_PINNED
register const Slot<Unsigned>* slot asm("rbx");
register Unsigned r6 asm("r12");
register Unsigned* memory asm("r13");
register std::uint64_t memory_size asm("r14");
register std::int64_t fuel asm("r15");
#endif

using Signed = std::make_signed_t<Unsigned>;
using Handler = CMINUS_CONVENTION void (*)(CMINUS_PARAMETERS);

thread_local State<Unsigned>* final_state;

[[gnu::noinline]] CMINUS_CONVENTION void leave(CMINUS_PARAMETERS) {
    *final_state = {{r0, r1, r2, r3, r4, r5, r6}, slot, memory, memory_size, fuel};
}

// These are macros because a pinned register has no address to pass, and the compiler drops the dead arms at once.
// clang-format off
#define CMINUS_READ(n) \
    ((n) == 0 ? r0 : (n) == 1 ? r1 : (n) == 2 ? r2 : (n) == 3 ? r3 : (n) == 4 ? r4 : (n) == 5 ? r5 : (n) == 6 ? r6 : 0)
#define CMINUS_WRITE(n, value) \
    ((n) == 0 ? r0 = (value) : (n) == 1 ? r1 = (value) : (n) == 2 ? r2 = (value) : (n) == 3 ? r3 = (value) : \
     (n) == 4 ? r4 = (value) : (n) == 5 ? r5 = (value) : r6 = (value))
// clang-format on
#define CMINUS_NEXT() CMINUS_GO_TO(reinterpret_cast<Handler>(slot->handler))

/// Halving is common enough, and dividing slow enough, to be worth a test.
[[gnu::always_inline]] inline Unsigned quotient(Signed left, Signed right) {
    return __builtin_expect(right == 2, 0) ? left / 2 : left / right;
}

/// Four shapes of 16 bits each, the first one lowest. It names a handler.
using Key = std::uint64_t;

/// Runs the shapes of `key`. Each instance inlines the one for the rest of its key.
template <Key key>
[[gnu::always_inline]] inline CMINUS_CONVENTION void handle(CMINUS_PARAMETERS) {
    constexpr auto action = static_cast<Action>(key >> 9 & 0xF);
    constexpr int r = key >> 6 & 7, s = key >> 3 & 7, t = key & 7;
    constexpr bool fixed = action == Action::jump || action == Action::branch;
    constexpr bool computed =
        action == Action::jump_via || action == Action::branch_via || action == Action::jump_loaded;
    constexpr bool conditional = action == Action::branch || action == Action::branch_via;
    [[maybe_unused]] const Unsigned left = CMINUS_READ(s), right = CMINUS_READ(t);

    if constexpr (action == Action::load || action == Action::store || action == Action::jump_loaded) {
        if (s != no_base && __builtin_expect(left + slot->d >= memory_size, 0)) CMINUS_GO_TO(leave);
    } else if constexpr (action == Action::divide || action == Action::remainder) {
        if (__builtin_expect(right + 1 <= 1, 0)) CMINUS_GO_TO(leave);  // The processor traps on 0, and may on -1.
    }

    if constexpr (fixed || computed) {
        if (!conditional || CMINUS_READ(r) - slot->low <= slot->span) {
            if constexpr (computed) {
                const Unsigned target = action == Action::jump_loaded ? memory[left + slot->d] : left + slot->d;
                if (__builtin_expect(target >= slot->limit, 0)) CMINUS_GO_TO(leave);
                fuel += static_cast<std::int64_t>(target) - slot->next;
                slot = slot->target + target;
                if (__builtin_expect(fuel < 0, 0)) CMINUS_GO_TO(leave);
                CMINUS_NEXT();
            } else {
                const auto next = reinterpret_cast<Handler>(slot->target_handler);
                fuel += static_cast<Signed>(slot->d);
                slot = slot->target;
                if (__builtin_expect(fuel < 0, 0)) CMINUS_GO_TO(leave);
                CMINUS_GO_TO(next);
            }
        }
    } else if constexpr (action == Action::store) {
        memory[left + slot->d] = r == pc_register ? slot->next : CMINUS_READ(r);
    } else {
        Unsigned result = 0;
        if constexpr (action == Action::set) result = left + slot->d;
        if constexpr (action == Action::load) result = memory[left + slot->d];
        if constexpr (action == Action::add) result = left + right;
        if constexpr (action == Action::subtract) result = left - right;
        if constexpr (action == Action::multiply) result = left * right;
        if constexpr (action == Action::divide) result = quotient(left, right);
        if constexpr (action == Action::remainder) result = static_cast<Signed>(left) % static_cast<Signed>(right);
        CMINUS_WRITE(r, result);
    }

    ++slot;
    if constexpr (key >> 16 == 0) {
        CMINUS_NEXT();
    } else {
        CMINUS_GO_TO(handle<(key >> 16)>);
    }
}

template <int real_bits>
CMINUS_CONVENTION void calculate(CMINUS_PARAMETERS) {
    const std::array registers{r0, r1, r2, r3, r4, r5, r6};
    const auto left = static_cast<Signed>(registers[slot->s]), right = static_cast<Signed>(registers[slot->t]);
    if (slot->opcode == Opcode::MOD && right == 0) CMINUS_GO_TO(leave);
    const auto result = static_cast<Unsigned>(
        slot->opcode == Opcode::MOD ? remainder(left, right)
                                    : float_operation(slot->opcode, left, right, 8 * sizeof left, real_bits));
    CMINUS_WRITE(slot->r, result);
    ++slot;
    CMINUS_NEXT();
}

/// The inverse of `Pattern::index_of`. Operands that commute are sorted, so that both orders share a handler.
constexpr Key key_of(const Pattern& pattern, std::size_t index) {
    Key registers[end_of_letters]{0, 1, 2, 3, 4, 5, 6, 7};
    for (std::size_t letter = 0; letter < letter_count; index /= pattern.radix[letter++]) {
        registers[a + letter] = index % pattern.radix[letter];
    }
    Key key = 0;
    for (std::size_t at = pattern.length; at-- > 0;) {
        const Shape shape = pattern.shapes[at];
        const Key s = registers[shape.s], t = registers[shape.t];
        key = key << 16 | static_cast<Key>(shape.action) << 9 | registers[shape.r] << 6 |
              (commutes(shape.action) && s > t ? t << 3 | s : s << 3 | t);
    }
    return key;
}

template <std::size_t pattern, class = std::make_index_sequence<patterns[pattern].handler_count>>
struct FamilyOf;

template <std::size_t pattern, std::size_t... index>
struct FamilyOf<pattern, std::index_sequence<index...>> {
    static constexpr Handler handlers[]{handle<key_of(patterns[pattern], index)>...};
    static AnyHandler at(std::size_t position) { return reinterpret_cast<AnyHandler>(handlers[position]); }
};

template <std::size_t... pattern>
constexpr std::array<Family, patterns.size()> make_families(std::index_sequence<pattern...>) {
    return {Family{patterns[pattern], FamilyOf<pattern>::at}...};
}

constexpr auto families = make_families(std::make_index_sequence<patterns.size()>());

void run_handlers(State<Unsigned>& state) {
    final_state = &state;
    const auto [r0, r1, r2, r3, r4, r5, last_register] = state.reg;
#ifndef CMINUS_PINNED
    const Slot<Unsigned>* slot = nullptr;
    Unsigned r6 = 0, *memory = nullptr;
    std::uint64_t memory_size = 0;
    std::int64_t fuel = 0;
#endif
    slot = state.slot;
    r6 = last_register;
    memory = state.memory;
    memory_size = state.memory_size;
    fuel = state.fuel;
    reinterpret_cast<Handler>(slot->handler)(CMINUS_ARGUMENTS);
}

Handlers<Unsigned> collect_handlers() {
    return {families, reinterpret_cast<AnyHandler>(leave), reinterpret_cast<AnyHandler>(Handler{calculate<32>}),
            reinterpret_cast<AnyHandler>(Handler{calculate<64>}), run_handlers};
}

}  // namespace
}  // namespace cminus::tm::threaded
