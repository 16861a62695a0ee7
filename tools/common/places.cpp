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

}  // namespace cminus
