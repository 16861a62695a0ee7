// What kind of thing an output or input stream is connected to.
#pragma once

namespace cminus {

bool is_terminal(int descriptor);

/// True on a terminal that is not dumb. `NO_COLOR` turns colour off and `CLICOLOR_FORCE` turns it on.
bool wants_colour(int descriptor);

}  // namespace cminus
