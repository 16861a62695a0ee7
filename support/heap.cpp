#include "support/heap.hpp"
#include "support/platform.hpp"

#include <algorithm>
#include <cstdlib>

/// Read by jemalloc, where that is linked in: keep all that is freed, in one arena, and cut it up for any later need.
extern "C" {
const char* malloc_conf = "narenas:1,dirty_decay_ms:-1,oversize_threshold:0,lg_extent_max_active_fit:63";
}

namespace cminus {

void expect_heap_use(std::size_t bytes) {
    constexpr std::size_t huge_page = std::size_t{2} << 20, most = std::size_t{1} << 30;
    bytes = std::min({bytes, most, platform::address_space_limit() / 8}) / huge_page * huge_page;
    if (bytes == 0) return;
    void* const region = std::aligned_alloc(huge_page, bytes);
    if (region) platform::prefer_huge_pages(region, bytes);
    std::free(region);
}

}  // namespace cminus
