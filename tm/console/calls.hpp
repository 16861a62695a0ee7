// The calls that are under way in a stopped program, as a person stepping through its source sees them. A call's
// `level` counts from 0, the innermost.
#pragma once

#include "tm/console/session.hpp"
#include "tm/debug/variables.hpp"

namespace cminus::tm {

/// The code that calls `main` borrows its line for fault reports. A person stepping through the source skips it.
Program without_start_up_lines(Program program);

/// The code that calls `main` has no line, and is of no interest once it has.
std::size_t count_calls(const Session& session);

/// Where that call stands.
Word address_in_frame(const Session& session, std::size_t level);

/// Throws `CommandError` if there is no such call.
Scope scope_of_frame(const Session& session, Word level);

/// Tells when a step has come to another source line. Depth, not address, tells a call from its recursive calls.
class NextLine {
public:
    NextLine(const Session& session, bool into_calls)
        : session_(session), into_calls_(into_calls), depth_(session.recorder.depth()) {}

    /// Ask after every step.
    bool is_reached();

private:
    const Session& session_;
    bool into_calls_;
    std::size_t depth_;
};

}  // namespace cminus::tm
