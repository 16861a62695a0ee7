// What a report needs to know of the command that asked for it.
#pragma once

#include <string>
#include <vector>

#include "tm/run_options.hpp"

namespace cminus {

struct ReportRequest {
    std::vector<std::string> command;
    std::string function;  ///< The only one to show, unless it is empty.
    tm::RunOptions run_options;
    bool sanitize = false;
    /// Graphs and analyses, which take most of the time. The playground asks for only those that are looked at.
    bool with_details = true;
    /// Unless it is empty, the report is a quick sketch: the code is right only before and after these steps.
    std::vector<std::string> only_around;
};

}  // namespace cminus
