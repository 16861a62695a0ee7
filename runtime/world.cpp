#include "runtime/world.hpp"

#include <fmt/format.h>

#include <cstdio>

#include "runtime/outcome.hpp"
#include "support/files.hpp"

namespace cminus::runtime {

Word StringMemory::add(std::string text) {
    const Word address = std::ssize(strings_);
    addresses_.emplace(strings_.emplace_back(std::move(text)).c_str(), address);
    return address;
}

const std::string& StringMemory::at(Word address) const {
    if (!contains(address)) {
        throw Fault{FaultKind::memory, fmt::format("address {} is outside string memory", address)};
    }
    return strings_[address];
}

Word StringMemory::adopt(const char* text) {
    if (!text) return 0;
    if (const auto own = addresses_.find(text); own != addresses_.end()) return own->second;
    if (const auto copy = copies_.find(text); copy != copies_.end()) return copy->second;
    const Word address = add(text);
    copies_.emplace(strings_.back(), address);
    return address;
}

void RandomNumbers::seed(std::uint32_t value) {
    constexpr Word multiplier = 16807, modulus = INT32_MAX;
    Word word = value == 0 ? 1 : wrap(value, 32);
    for (std::uint32_t& slot : recent_) {
        slot = static_cast<std::uint32_t>(word);
        word = (word * multiplier % modulus + modulus) % modulus;
    }
    oldest_ = 3;
    for (std::size_t discarded = 0; discarded < 10 * recent_.size(); ++discarded) next();
}

/// Each number is the sum of those 31 and 3 places before it.
Word RandomNumbers::next() {
    const std::uint32_t sum = recent_[oldest_] + recent_[(oldest_ + recent_.size() - 3) % recent_.size()];
    recent_[oldest_] = sum;
    oldest_ = (oldest_ + 1) % recent_.size();
    return sum >> 1;
}

void World::write(std::string_view text) {
    if (!text.empty()) mid_line = text.back() != '\n';
    if (captured_output) {
        captured_output->append(text);
    } else {
        for (const char c : text) {
            if (putc_unlocked(c, stdout) == EOF) throw FileError("cannot write standard output");
        }
    }
}

}  // namespace cminus::runtime
