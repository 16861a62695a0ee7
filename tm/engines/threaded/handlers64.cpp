// The threaded engine's handlers for 64-bit words.
#include "tm/engines/threaded/patterns.hpp"

namespace cminus::tm::threaded {
namespace {

using Unsigned = std::uint64_t;

constexpr auto patterns = common_patterns_and(Pattern{{Action::remainder, a, b, c}});

}  // namespace
}  // namespace cminus::tm::threaded

#include "tm/engines/threaded/handlers.hpp"

namespace cminus::tm::threaded {

Handlers<Unsigned> handlers64() { return collect_handlers(); }

}  // namespace cminus::tm::threaded
