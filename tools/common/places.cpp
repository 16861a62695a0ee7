#include "tools/common/places.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <string>

#include "support/files.hpp"
#include "support/platform.hpp"

namespace cminus {

std::filesystem::path beside_this_program(std::string_view relative_path) {
    return (platform::path_of_this_program().parent_path() / relative_path).lexically_normal();
}

void require_writable(const std::string& path) {
    if (path == "-" || access(path.c_str(), W_OK) == 0) return;
    const std::filesystem::path folder = std::filesystem::path(path).parent_path() / ".";
    if (errno == ENOENT && access(folder.c_str(), W_OK) == 0) return;
    throw FileError("cannot write '" + path + "': " + std::strerror(errno));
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
