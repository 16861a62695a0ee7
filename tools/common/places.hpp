// Where the tools find each other, keep their temporary files and put their results.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include "support/interrupts.hpp"

namespace cminus {

/// A path from the folder of the running program, which holds `cminus` and `tm` both in a build and once installed.
std::filesystem::path beside_this_program(std::string_view relative_path);

/// Throws `FileError` if the file could not be written, so that a long run does not end by losing its result.
void require_writable(const std::string& path);

/// A new private folder, removed with all that it holds when this is destroyed, or on Ctrl-C.
class ScratchFolder {
public:
    ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder();

    const std::filesystem::path& path() const { return path_; }

private:
    CleanUpFirst clean_up_first_;
    std::filesystem::path path_;
};

}  // namespace cminus
