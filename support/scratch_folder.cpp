#include "support/scratch_folder.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "support/files.hpp"

namespace cminus {

ScratchFolder::ScratchFolder() {
    const char* chosen = std::getenv("TMPDIR");
    const std::filesystem::path parent = std::filesystem::absolute(chosen && *chosen ? chosen : "/tmp");
    std::string name = parent / "cminus-XXXXXX";
    if (!mkdtemp(name.data())) {
        throw FileError("cannot make a temporary folder in " + parent.string() + ": " + std::strerror(errno));
    }
    path_ = name;
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

}  // namespace cminus
