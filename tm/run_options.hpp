// How to run TM code: all that an interpreter is told, and what only the simulator has.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "runtime/host.hpp"
#include "tm/program.hpp"

namespace cminus::tm {

enum class Engine : std::uint8_t { reference, threaded, jit };
enum class ProfileFormat : std::uint8_t { summary, listing, callgrind };

struct RunOptions : runtime::RunOptions {
    Word code_words = 0;           ///< 0: enough for the program.
    std::optional<Engine> engine;  ///< The fastest in this build if none is named.
    bool stats = false;
    std::optional<ProfileFormat> profile;
    std::string profile_path;  ///< Standard error if empty.
};

}  // namespace cminus::tm
