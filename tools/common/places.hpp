// Where the tools find each other, and where they keep their temporary files.
#pragma once

#include <filesystem>
#include <string_view>

namespace cminus {

/// A path from the folder of the running program, which holds `cminus` and `tm` both in a build and once installed.
std::filesystem::path beside_this_program(std::string_view relative_path);

/// A new private folder, removed with all that it holds when this is destroyed.
class ScratchFolder {
public:
    ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder();

    const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

}  // namespace cminus
