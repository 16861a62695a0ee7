// What `cminus` does with the text of a target other than TM: writes it, assembles it, links it or runs it.
#pragma once

#include "driver/cli/invocation.hpp"

namespace cminus {

/// Writes the output if one is asked for. With `--run` it does not return: this process becomes the program.
void finish_natively(const Invocation& asked, const std::string& text);

}  // namespace cminus
