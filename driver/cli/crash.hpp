// A pass that crashes, or fails an assertion, is reported like one that throws: by name, with status 70.
#pragma once

#include <string_view>

namespace cminus {

constexpr std::string_view bug_notice =
    "This is a bug in cminus. Please report it with the command, the source file and this message; cminus-reduce "
    "can shrink the file.\n";

/// Until the next call. The name must live that long; an empty one blames no pass.
void blame_crashes_on(std::string_view pass);

}  // namespace cminus
