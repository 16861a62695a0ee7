// The threaded engine's handlers for 32-bit words.
#include "tm/engines/threaded/patterns.hpp"

namespace cminus::tm::threaded {
namespace {

using Unsigned = std::uint32_t;

// clang-format off
constexpr auto patterns = single_instructions_and(
    Pattern{subtract(a, b, c), branch(a)},
    Pattern{set(a, x), branch(a)},
    Pattern{load(a, x), branch(a)});
// clang-format on

}  // namespace
}  // namespace cminus::tm::threaded

#include "tm/engines/threaded/handlers.hpp"

namespace cminus::tm::threaded {

Handlers<Unsigned> handlers32() { return collect_handlers(); }

}  // namespace cminus::tm::threaded
