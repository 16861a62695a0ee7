#include "tm/memory.hpp"
#include "support/platform.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>
#include <utility>

namespace cminus::tm {
namespace {

void* map_zeroed(Word words, int bits) {
    const Word bytes = words * (bits / 8);
    void* pages = std::in_range<std::ptrdiff_t>(bytes) ? platform::map_pages(bytes) : nullptr;
    if (!pages) throw std::bad_alloc();
    return pages;
}

}  // namespace

Memory::Memory(Word size, int bits) : size_(size), bits_(bits), pages_(map_zeroed(size_, bits_)) {}
Memory::~Memory() { munmap(pages_, bytes()); }

/// Faulting in arrays 4 KB at a time can take longer than running the program. Huge pages are kept to the first few
/// megabytes, so that a program that touches little still costs little.
void Memory::expect_use(Word words) {
    constexpr std::size_t least = 256 << 10, huge_page = 2 << 20, most = 8 * huge_page;
    const std::size_t wanted = std::min<std::size_t>(words * (bits_ / 8), most);
    if (wanted >= least) platform::prefer_huge_pages(pages_, std::min((wanted / huge_page + 1) * huge_page, bytes()));
}

void Memory::clear() {
    void* fresh = map_zeroed(size_, bits_);
    munmap(pages_, bytes());
    pages_ = fresh;
}

}  // namespace cminus::tm
