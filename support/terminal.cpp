#include "support/terminal.hpp"

#include <unistd.h>

#include <cstdlib>
#include <string_view>

namespace cminus {
namespace {

std::string_view environment_value(const char* name) {
    const char* value = std::getenv(name);
    return value ? value : "";
}

}  // namespace

bool is_terminal(int descriptor) { return isatty(descriptor) != 0; }

bool wants_colour(int descriptor) {
    if (!environment_value("NO_COLOR").empty()) return false;
    const std::string_view forced = environment_value("CLICOLOR_FORCE");
    if (!forced.empty() && forced != "0") return true;
    return is_terminal(descriptor) && environment_value("TERM") != "dumb";
}

}  // namespace cminus
