#pragma once

#include <filesystem>

#include "support/interrupts.hpp"

namespace cminus {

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
