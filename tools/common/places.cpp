#include "tools/common/places.hpp"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <string>

#include "support/files.hpp"

namespace cminus {

std::filesystem::path beside_this_program(std::string_view relative_path) {
    return (std::filesystem::read_symlink("/proc/self/exe").parent_path() / relative_path).lexically_normal();
}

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
