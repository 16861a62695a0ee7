// The text of the two .tac files in this folder, which the build puts into the compiler.
#pragma once

#include <string_view>

namespace cminus::hosted {

std::string_view runtime_text();
std::string_view sysy_library_text();

}  // namespace cminus::hosted
