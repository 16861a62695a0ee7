// What every IR's printer gives: lines of text that remember where they came from, so that one function can be picked
// out of a dump and the report can tie each line to the source.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cminus {

struct Listing {
    struct Line {
        std::string text;
        std::uint32_t source_line = 0;
        std::string function;  ///< Empty outside functions.
    };
    std::vector<Line> lines;
    std::string function;  ///< The function that `add` files its lines under.

    void add(std::string text, std::uint32_t source_line = 0) {
        lines.push_back({std::move(text), source_line, function});
    }
};

}  // namespace cminus
