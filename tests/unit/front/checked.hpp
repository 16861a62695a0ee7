#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "driver/compile.hpp"

namespace cminus {

/// Compiles as far as the named pass, verifying after each.
inline Compilation compiled_to(std::string_view last, std::string text, const LanguageOptions& language = {}) {
    const Pipeline pipeline = make_pipeline("O0");
    const auto end = std::ranges::find(pipeline, last, &Step::name) + 1;
    Compilation compilation = start_compilation({"test.cm", std::move(text)}, language);
    run_passes(compilation, std::span(pipeline.begin(), end), {.verify_each = true});
    return compilation;
}

inline std::string repeated(std::string_view part, std::size_t count) {
    std::string text;
    for (std::size_t i = 0; i < count; ++i) text += part;
    return text;
}

}  // namespace cminus
