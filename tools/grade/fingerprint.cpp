#include "tools/grade/fingerprint.hpp"

#include <fmt/format.h>

#include <functional>

#include "support/files.hpp"

namespace cminus::grade {
namespace {

std::string hash_of(std::string_view text) { return fmt::format("{:016x}", std::hash<std::string_view>{}(text)); }

}  // namespace

Fingerprint& Fingerprint::add(std::string_view text) {
    hashes_ += hash_of(text);
    return *this;
}

Fingerprint& Fingerprint::add_file(const std::filesystem::path& file, std::uint64_t max_bytes) {
    try {
        return add(read_file(file, max_bytes));
    } catch (const FileError& error) {
        return add(error.what());
    }
}

std::string Fingerprint::text() const { return hash_of(hashes_); }

}  // namespace cminus::grade
