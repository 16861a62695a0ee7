// The threaded engine's handlers for 64-bit words.
#include "tm/engines/threaded/patterns.hpp"

namespace cminus::tm::threaded {
namespace {

using Unsigned = std::uint64_t;

// clang-format off
constexpr auto patterns = single_instructions_and(
    Pattern{{Action::remainder, a, b, c}},
    Pattern{subtract(a, b, c), branch(a)},
    Pattern{set(a, x), branch(a)},
    Pattern{load(a, x), branch(a)});
// clang-format on

}  // namespace
}  // namespace cminus::tm::threaded

#include "tm/engines/threaded/handlers.hpp"

namespace cminus::tm::threaded {

Handlers<Unsigned> handlers64() { return collect_handlers(); }

}  // namespace cminus::tm::threaded
