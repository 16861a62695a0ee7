// The ways of making a program smaller. Each proposes edits freely, and the reducer keeps those that still fail.
#pragma once

#include <span>
#include <vector>

#include "tools/reduce/outline.hpp"

namespace cminus::reduce {

using Edits = std::vector<Edit>;
using Proposer = Edits (*)(const Outline& program, const Words& input);

/// Those that remove most come first.
std::span<const Proposer> proposers();
/// The first few of those, which remove whole statements and change no expression.
std::span<const Proposer> statement_proposers();

}  // namespace cminus::reduce
