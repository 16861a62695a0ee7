#pragma once

#include <string>

namespace cminus {

/// What `--list-passes` prints.
std::string pass_list_as_text();
std::string pass_list_as_json();

}  // namespace cminus
