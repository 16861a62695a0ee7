// `exec:PROGRAM`, a pass in any language: it reads the module as JSON and writes it back changed. It may first ask for
// analyses and for other passes. docs/reference/json.md describes the exchange.
#pragma once

#include "driver/compile.hpp"

namespace cminus {

/// For one compilation. Throws `PassFailure`, with the program's standard error, if it fails or gives back anything but
/// a valid module. Otherwise each line of its standard error is a remark. Throws `FileError` if it cannot be started.
std::function<Changed(const Step&, AnyIr&, Remarks&)> exec_runner(Seconds timeout);

}  // namespace cminus
