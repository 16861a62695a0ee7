// Draws the activation record of one call, word by word.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tm/console/session.hpp"

namespace cminus::tm {

/// A word of a frame or, without an address, a note on the words that are left out.
struct FrameRow {
    std::optional<Word> address;
    std::string offset;
    std::optional<Word> value;  ///< None until this call has set it.
    std::string label;
};

std::vector<FrameRow> frame_rows(const Session& session, const Frame& frame, const FrameLayout& layout);

/// A line for each of those.
std::string draw_frame(const Session& session, const Frame& frame, const FrameLayout& layout);

}  // namespace cminus::tm
