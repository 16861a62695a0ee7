// The report's page, which the build embeds in the program.
#pragma once

#include <string_view>

namespace cminus {

/// The files of page/ as one HTML document, in which `@DATA@` stands for the JSON. embed.cmake defines it.
std::string_view report_page();

}  // namespace cminus
