// The runs of instructions that the threaded engine has handlers for. A pattern's registers are letters, and the
// compiler makes one handler for each way of filling them in: 7 for every letter, so a fourth letter is dear.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

#include "tm/engines/decode.hpp"

namespace cminus::tm::threaded {

/// An instruction without its constants. In a pattern, an operand is a register's number or a `Letter`.
struct Shape {
    Action action = Action::leave;
    std::uint8_t r = 0, s = 0, t = 0;
};

/// `a` to `c` stand for registers 0 to 6. `x` and `y` may also be 7, which is `no_base`.
enum Letter : std::uint8_t { a = register_count, b, c, x, y, end_of_letters };
constexpr std::size_t letter_count = end_of_letters - a;
constexpr std::size_t choices(std::size_t letter) { return letter < x ? register_count - 1 : register_count; }

constexpr bool commutes(Action action) { return action == Action::add || action == Action::multiply; }

/// A register for each letter.
using Binding = std::array<std::uint8_t, letter_count>;

constexpr std::size_t longest_pattern = 4;

struct Pattern {
    std::array<Shape, longest_pattern> shapes{};
    std::size_t length = 0;
    /// How many values each letter takes: 1 if it does not occur.
    std::array<std::size_t, letter_count> radix{1, 1, 1, 1, 1};
    std::size_t handler_count = 1;

    constexpr Pattern(std::initializer_list<Shape> run) {
        for (const Shape shape : run) {
            shapes[length++] = shape;
            for (const std::uint8_t operand : {shape.r, shape.s, shape.t}) {
                if (operand >= a) radix[operand - a] = choices(operand);
            }
        }
        for (const std::size_t count : radix) handler_count *= count;
    }

    constexpr std::size_t index_of(const Binding& binding) const {
        std::size_t index = 0;
        for (std::size_t letter = letter_count; letter-- > 0;) index = index * radix[letter] + binding[letter];
        return index;
    }
};

constexpr Shape set(std::uint8_t r, std::uint8_t s) { return {Action::set, r, s}; }
constexpr Shape constant(std::uint8_t r) { return set(r, no_base); }
constexpr Shape load(std::uint8_t r, std::uint8_t s) { return {Action::load, r, s}; }
constexpr Shape store(std::uint8_t r, std::uint8_t s) { return {Action::store, r, s}; }
constexpr Shape add(std::uint8_t r, std::uint8_t s, std::uint8_t t) { return {Action::add, r, s, t}; }
constexpr Shape subtract(std::uint8_t r, std::uint8_t s, std::uint8_t t) { return {Action::subtract, r, s, t}; }
constexpr Shape multiply(std::uint8_t r, std::uint8_t s, std::uint8_t t) { return {Action::multiply, r, s, t}; }
constexpr Shape divide(std::uint8_t r, std::uint8_t s, std::uint8_t t) { return {Action::divide, r, s, t}; }
/// Any of the six conditions, or none: a jump is a branch that is always taken.
constexpr Shape branch(std::uint8_t r) { return {Action::branch, r}; }
constexpr Shape jump{Action::jump};

/// Every single instruction, and the runs that save most for the fewest handlers. Each word size adds its own.
template <class... Runs>
constexpr auto common_patterns_and(Runs... runs) {
    return std::to_array<Pattern>({
        {set(a, x)},
        {load(a, x)},
        {store(x, y)},
        {add(a, b, c)},
        {subtract(a, b, c)},
        {multiply(a, b, c)},
        {divide(a, b, c)},
        {jump},
        {branch(a)},
        {{Action::jump_via, 0, x}},
        {{Action::branch_via, a, x}},
        {{Action::jump_loaded, 0, x}},
        {subtract(a, b, c), branch(a)},
        {set(a, x), branch(a)},
        {load(a, x), branch(a)},
        {set(a, a), branch(b)},
        {constant(a), branch(b)},
        {store(a, x), branch(a)},
        {load(a, x), set(a, a)},
        {load(a, x), set(a, a), store(a, x)},
        {store(a, b), set(b, b)},
        {store(a, x), load(a, x)},
        {add(a, a, b), load(a, a)},
        {load(a, x), {Action::jump_loaded, 0, x}},
        runs...,
    });
}

}  // namespace cminus::tm::threaded
