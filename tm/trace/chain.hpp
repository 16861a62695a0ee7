// Explains a step by the earlier ones that it depends on.
#pragma once

#include <string>

#include "tm/trace/history.hpp"

namespace cminus::tm {

/// The steps that made the values that `last` used, oldest first, and `last` itself. A long chain is cut to its nearest
/// links, but a read of a word that was never written is shown however far back it lies.
std::string describe_chain(const History& history, const Event& last, const Cpu& cpu);

/// For a program that stops too soon, where it is the way that it took that matters.
std::string describe_last_steps(const History& history, const Cpu& cpu);

}  // namespace cminus::tm
