// What the playground and the npm package's API ask of the compiler and the simulator. src/protocol.ts lists the
// questions and their answers.
#pragma once

#include <string>

namespace cminus::playground {

/// Both are JSON. A question that cannot be answered gets `{"error": MESSAGE}`.
std::string answer(const std::string& question);

}  // namespace cminus::playground
