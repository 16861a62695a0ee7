// Ctrl-C and its like end a program at once, which would leave temporary files and child processes behind. Code that
// has such things holds a `CleanUpFirst`. The signal then waits until the last of those is destroyed.
#pragma once

namespace cminus {

/// Thrown to unwind the stack. It is no `std::exception`, so nothing takes it for an error to report.
struct Interrupted {};

class CleanUpFirst {
public:
    /// Throws `Interrupted` if a signal is waiting already.
    CleanUpFirst();
    CleanUpFirst(const CleanUpFirst&) = delete;
    CleanUpFirst& operator=(const CleanUpFirst&) = delete;
    ~CleanUpFirst();
};

/// Whether a signal is waiting. Whoever holds a `CleanUpFirst` for long must ask now and then.
bool is_interrupted();

}  // namespace cminus
