#include "support/heap.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace cminus {

void expect_heap_use([[maybe_unused]] std::size_t bytes) {
#ifdef __GLIBC__
    constexpr std::size_t huge_page = std::size_t{2} << 20;
    constexpr std::size_t most = std::size_t{1} << 30;
    if (bytes < huge_page) return;
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, 16 * huge_page);
    mallopt(M_TRIM_THRESHOLD, INT32_MAX);

    // One allocation uses up the heap as far as the next huge page, and is never freed. The padding behind it is the
    // part that is set aside.
    char* const old_end = static_cast<char*>(sbrk(0));
    char* const start = old_end + (huge_page - reinterpret_cast<std::uintptr_t>(old_end) % huge_page);
    mallopt(M_TOP_PAD, static_cast<int>(std::min(bytes, most)));
    [[maybe_unused]] static void* const volatile filler = std::malloc(start - old_end + mallinfo2().keepcost);
    mallopt(M_TOP_PAD, huge_page);

    char* const new_end = static_cast<char*>(sbrk(0));
    if (new_end > start) madvise(start, new_end - start, MADV_HUGEPAGE);
#endif
}

}  // namespace cminus
