// Runs a typed program directly. This is the definition that every later stage is held against.
#pragma once

#include "ir/typed/typed.hpp"
#include "runtime/host.hpp"
#include "runtime/outcome.hpp"

namespace cminus::typed {

/// Binds the host to the module's strings and imports. Throws `Refusal` if the program has no `main`.
runtime::Outcome interpret(const Mixed& module, runtime::Host& host, const runtime::RunOptions& options);

/// What the fuzzer changes about the sanitizer.
struct Scrutiny {
    bool allow_specified = false;  ///< An unset scalar is zero, and only an unchecked subscript is a `memory` fault.
    bool forbid_overflow = false;  ///< It is a `limit` fault, in the difference of two compared integers too.
    bool require_return = false;   ///< Running off the end of a function with a result is a `memory` fault.
    bool require_status = false;   ///< The same for `main`.
    bool unset_globals = false;    ///< A global with no initialiser starts unset.
};

/// The same, but a read of a local that was never set and every subscript out of range are faults, and a fault's
/// message ends with a backtrace, one call a line. Meant for a module that has not been lowered yet.
runtime::Outcome sanitize(const Mixed& module, runtime::Host& host, const runtime::RunOptions& options,
                          Scrutiny scrutiny = {});

}  // namespace cminus::typed
