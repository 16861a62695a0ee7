#include "tm/memory.hpp"

#include <sys/mman.h>

#include <new>

namespace cminus::tm {
namespace {

void* map_zeroed(std::size_t bytes) {
    void* pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (pages == MAP_FAILED) throw std::bad_alloc();
    return pages;
}

}  // namespace

Memory::Memory(Word size, int bits) : size_(size), bits_(bits), pages_(map_zeroed(bytes())) {}
Memory::~Memory() { munmap(pages_, bytes()); }

void Memory::clear() {
    void* fresh = map_zeroed(bytes());
    munmap(pages_, bytes());
    pages_ = fresh;
}

}  // namespace cminus::tm
