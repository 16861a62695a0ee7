// The whole of the `cminus` program, once its command line has been read.
#pragma once

#include "driver/cli/invocation.hpp"

namespace cminus {

/// Does all that `cminus` was asked to, and gives its exit status. Throws what `guarded_main` catches.
int carry_out(Invocation asked);

}  // namespace cminus
