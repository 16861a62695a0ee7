// The threaded engine's handlers for 32-bit words.
#include "tm/engines/threaded/patterns.hpp"

namespace cminus::tm::threaded {
namespace {

using Unsigned = std::uint32_t;

// clang-format off
constexpr auto patterns = common_patterns_and(
    // Exact comparisons, and checks.
    Pattern{subtract(a, b, c), branch(a), branch(c), branch(b)},
    Pattern{subtract(a, b, c), branch(a), branch(c)},
    Pattern{set(a, b), branch(a), branch(b)},
    Pattern{branch(a), branch(b)},
    Pattern{branch(a), load(b, a)},
    Pattern{branch(a), load(b, a), branch(b)},
    Pattern{branch(a), set(b, a), branch(b)},
    Pattern{set(a, b), branch(a), load(a, b)},
    Pattern{add(a, a, b), branch(a), load(a, a)},
    Pattern{subtract(a, a, b), branch(a), load(a, a), branch(a)},
    // Comparing an element.
    Pattern{load(a, x), set(b, a), branch(b)},
    Pattern{load(a, x), subtract(a, a, b), branch(a)},
    Pattern{load(a, x), subtract(a, b, a), branch(a)},
    // The ends of loops.
    Pattern{set(a, a), set(b, b)},
    Pattern{set(a, a), constant(b)},
    Pattern{set(a, a), load(b, x)},
    Pattern{set(a, a), set(b, c), branch(b)},
    Pattern{set(a, b), set(b, b), branch(a)},
    Pattern{set(a, a), subtract(b, a, c), branch(b)},
    Pattern{set(a, b), set(b, b), branch(b)},
    Pattern{set(a, a), set(b, a), branch(b), load(b, a)},
    Pattern{set(a, a), subtract(b, a, c), branch(b), branch(c)},
    Pattern{add(a, a, b), branch(c)},
    Pattern{store(a, b), set(c, c)},
    Pattern{store(a, b), add(b, b, c)},
    // Arithmetic.
    Pattern{constant(a), multiply(b, a, b)},
    Pattern{constant(a), multiply(a, a, b)},
    Pattern{constant(a), divide(b, b, a)},
    Pattern{constant(a), constant(b)},
    Pattern{constant(a), set(b, b)},
    Pattern{constant(a), load(b, c)},
    Pattern{constant(a), multiply(b, a, c), set(b, b)},
    Pattern{multiply(a, a, b), add(c, c, a)},
    Pattern{multiply(a, a, b), set(a, a)},
    Pattern{load(a, x), add(a, a, b)},
    Pattern{load(a, x), add(b, a, b)},
    Pattern{load(a, x), multiply(a, a, b)},
    Pattern{load(a, x), multiply(b, a, b)},
    Pattern{set(a, x), constant(b), branch(a)},
    // Remainders, for which the classic machine has no instruction.
    Pattern{divide(a, b, c), multiply(a, a, c), subtract(a, b, a)},
    Pattern{divide(a, b, c), multiply(a, a, c), subtract(b, b, a)},
    Pattern{divide(a, b, c), multiply(c, a, c), subtract(b, b, c)},
    Pattern{divide(a, b, c), multiply(c, a, c), subtract(c, b, c)},
    Pattern{add(a, b, b), subtract(a, c, a), branch(a)},
    Pattern{constant(a), divide(b, c, a), multiply(a, b, a), subtract(b, c, a)},
    // Frames and arrays.
    Pattern{load(a, x), load(b, x)},
    Pattern{store(a, x), store(b, x)},
    Pattern{load(a, x), store(a, y)},
    Pattern{load(a, b), store(c, b)},
    Pattern{load(a, b), store(a, c), set(c, c)},
    Pattern{store(a, b), store(a, b), store(a, b), store(a, b)},
    Pattern{store(a, x), constant(b)},
    Pattern{set(a, x), store(a, y)},
    Pattern{store(a, x), set(a, x)},
    Pattern{load(a, x), store(a, x), load(a, x), store(a, x)},
    // The book's code.
    Pattern{load(a, x), set(a, a), branch(a)},
    Pattern{load(a, x), set(a, a), store(a, x), branch(a)},
    Pattern{load(a, x), branch(a), load(a, x)},
    Pattern{store(a, x), load(a, x), branch(a)},
    Pattern{store(a, x), load(a, y)},
    Pattern{add(a, a, b), load(a, a), branch(a)});
// clang-format on

}  // namespace
}  // namespace cminus::tm::threaded

#include "tm/engines/threaded/handlers.hpp"

namespace cminus::tm::threaded {

Handlers<Unsigned> handlers32() { return collect_handlers(); }

}  // namespace cminus::tm::threaded
