// The C signatures of the functions that a unit imports or exports.
#pragma once

#include "ir/hosted/hosted.hpp"

namespace cminus::hosted {

/// Believes the declaration, as C would a header. An array is a pointer, and a word.
CSignature as_declared(const runtime::Import& declaration, runtime::Machine machine);

/// Of a harmless function, or of one that the run time calls. Without what its `...` stands for.
std::optional<CSignature> true_signature(std::string_view name);

/// Of a function of the run time. Those take and give 64-bit integers and floats, whoever calls them.
CSignature in_run_time(const runtime::Import& declaration);

/// Throws `Refusal` if C lays out the elements of one of its arrays otherwise than we do.
void check_arrays(const runtime::Import& declaration, Position position);

}  // namespace cminus::hosted
