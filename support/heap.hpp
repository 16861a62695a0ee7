// A compilation is over in milliseconds, and on a virtual machine most of them can go to faulting in fresh pages of the
// heap, 4 KB at a time.
#pragma once

#include <cstddef>

namespace cminus {

/// Asks that about this much of the heap be backed by huge pages. Only what is touched costs memory. The hint is lost
/// on an allocator that gives large blocks back to the system, as the C library's does.
void expect_heap_use(std::size_t bytes);

}  // namespace cminus
