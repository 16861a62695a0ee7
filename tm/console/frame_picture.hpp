// Draws the activation record of one call, word by word.
#pragma once

#include <string>

#include "tm/console/session.hpp"

namespace cminus::tm {

/// A line for each word: its address, its offset in the frame, what it holds, and what it is for.
std::string draw_frame(const Session& session, const Frame& frame, const FrameLayout& layout);

}  // namespace cminus::tm
