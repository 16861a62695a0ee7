// The pass table as `--list-passes` shows it.
#pragma once

#include <string>

#include "ir/target.hpp"

namespace cminus {

std::string pass_list_as_text(const Target& target);
std::string pass_list_as_json(const Target& target);

}  // namespace cminus
