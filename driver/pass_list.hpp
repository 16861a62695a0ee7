// The pass table as `--list-passes` shows it.
#pragma once

#include <string>

namespace cminus {

std::string pass_list_as_text();
std::string pass_list_as_json();

}  // namespace cminus
