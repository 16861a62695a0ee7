// A compilation is over in milliseconds, and on a virtual machine most of them can go to faulting in fresh pages of the
// heap, 4 KB at a time.
#pragma once

#include <cstddef>

namespace cminus {

/// Asks that about this much of the heap be set aside, kept when it is freed, and backed by huge pages. Only what is
/// touched costs memory. It is a hint for the whole process, so call it once, before any thread starts.
void expect_heap_use(std::size_t bytes);

}  // namespace cminus
