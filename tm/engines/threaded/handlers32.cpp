// The threaded engine's handlers for 32-bit words.
#include "tm/engines/threaded/patterns.hpp"

namespace cminus::tm::threaded {
namespace {

using Unsigned = std::uint32_t;

// clang-format off
constexpr auto patterns = common_patterns_and(
    // Exact comparisons, and checks.
    Pattern{subtract(a, b, c), branch(a), branch(c), branch(b)},
    Pattern{set(a, b), branch(a), branch(b)},
    Pattern{branch(a), branch(b)},
    Pattern{branch(a), load(b, a)},
    // The ends of loops.
    Pattern{set(a, a), set(b, b)},
    Pattern{set(a, a), set(b, a), branch(b)},
    Pattern{set(a, a), subtract(b, a, c), branch(b)},
    Pattern{add(a, a, b), branch(c)},
    // Arithmetic.
    Pattern{constant(a), multiply(b, a, b)},
    Pattern{multiply(a, a, b), set(a, a)},
    Pattern{divide(a, b, c), multiply(a, a, c), subtract(b, b, a)},
    Pattern{load(a, x), add(b, a, b)},
    Pattern{load(a, x), multiply(b, a, b)},
    Pattern{set(a, x), constant(b), branch(a)},
    // Frames and arrays.
    Pattern{load(a, x), load(b, x)},
    Pattern{store(a, x), store(b, x)},
    Pattern{load(a, x), store(a, y)},
    Pattern{set(a, x), store(a, y)},
    Pattern{store(a, x), set(a, x)},
    Pattern{load(a, x), store(a, x), load(a, x), store(a, x)},
    // The book's code.
    Pattern{load(a, x), set(a, a), branch(a)},
    Pattern{load(a, x), set(a, a), store(a, x), branch(a)},
    Pattern{load(a, x), branch(a), load(a, x)},
    Pattern{store(a, x), load(a, x), branch(a)},
    Pattern{store(a, x), constant(a), load(b, x)},
    Pattern{store(a, b), store(b, b), set(b, b)},
    Pattern{add(a, a, b), load(a, a), branch(a)});
// clang-format on

}  // namespace
}  // namespace cminus::tm::threaded

#include "tm/engines/threaded/handlers.hpp"

namespace cminus::tm::threaded {

Handlers<Unsigned> handlers32() { return collect_handlers(); }

}  // namespace cminus::tm::threaded
