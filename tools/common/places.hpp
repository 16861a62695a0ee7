// Where the tools find each other, keep their temporary files and put their results.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "support/scratch_folder.hpp"

namespace cminus {

/// A path from the folder of the running program, which holds `cminus` and `tm` both in a build and once installed.
std::filesystem::path beside_this_program(std::string_view relative_path);

/// Throws `FileError` if the file could not be written, so that a long run does not end by losing its result.
void require_writable(const std::string& path);

}  // namespace cminus
