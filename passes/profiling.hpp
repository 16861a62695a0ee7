// What `--profile-generate` and `--profile-use` ask of a compilation.
#pragma once

#include <string>
#include <vector>

#include "ir/profile/profile.hpp"

namespace cminus {

struct Profiling {
    struct File {
        std::string path;
        profile::Profile profile;
    };

    std::vector<File> to_use;
    std::string path_to_write;  ///< Where the compiled program is to write its profile. Empty if it is not to.
};

}  // namespace cminus
