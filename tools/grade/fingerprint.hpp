// A short text that changes when any of the things added to it does. It tells a second run what it need not redo.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace cminus::grade {

class Fingerprint {
public:
    Fingerprint& add(std::string_view text);
    /// Of a file that is too large, or cannot be read, only that fact counts.
    Fingerprint& add_file(const std::filesystem::path& file, std::uint64_t max_bytes);

    std::string text() const;

private:
    std::string hashes_;
};

}  // namespace cminus::grade
