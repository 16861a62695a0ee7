// What a student gets back. Of a hidden test it tells only the points.
//
//     index.html      the page
//     results.json    the same for Gradescope
//     failed/TEST/    the files of each test that failed, for the command that repeats it
#pragma once

#include <filesystem>

#include "tools/grade/marks.hpp"

namespace cminus::grade {

void write_feedback(const std::filesystem::path& folder, const Grade& grade);

}  // namespace cminus::grade
