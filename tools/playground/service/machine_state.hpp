// What the debugger shows of a stopped machine: its registers, its calls with their frames, and its memory.
#pragma once

#include "driver/report/page_texts.hpp"
#include "tm/console/session.hpp"

namespace cminus::playground {

/// Words are written as strings, since JavaScript's numbers do not hold 64 bits.
PageData machine_state(const tm::Session& session, bool has_ended);

}  // namespace cminus::playground
