// Solves a gen/kill problem, and writes down its sets.
#pragma once

#include "driver/show/subject.hpp"

namespace cminus::show {

/// Call this before making a problem. Throws `TooLarge`.
void spend_on_sets(Subject& subject, const Code& code, std::size_t members);

/// The names of the members, each of which is paid for.
Set names_in(Subject& subject, const Bits& set, const Set& members);

/// Gives a table of in and out for each round.
std::vector<Table> rounds_of(Subject& subject, const Code& code, const SetProblem& problem, const Set& members);

}  // namespace cminus::show
