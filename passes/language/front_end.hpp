// What the passes from `scan` to `to-tac` share: the text, the language that it is read as, and the diagnostics.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include "ir/diagnostics.hpp"
#include "ir/source.hpp"

namespace cminus {

enum class Language : std::uint8_t { louden, guelph, michigan, cminor, sysy, cminusf, bminor, tiny };

/// In the order of their enumerations.
constexpr auto language_names =
    std::to_array<std::string_view>({"louden", "guelph", "michigan", "cminor", "sysy", "cminusf", "bminor", "tiny"});
constexpr std::array<std::string_view, 3> bounds_names{"none", "lower", "both"};

constexpr std::string_view name_of(Language language) { return language_names[static_cast<std::size_t>(language)]; }

/// `--check` stops after this pass, and `--sanitize` runs the program that the second leaves.
constexpr std::string_view last_checking_pass = "warn-subscripts";
constexpr std::string_view pass_before_sanitizing = "check-program";

/// One bit for each `front::Feature`.
using FeatureSet = std::bitset<128>;

struct LanguageOptions {
    std::optional<Language> language;  ///< By default, detected from the text.
    std::optional<Bounds> bounds;      ///< By default, the language's.
    bool pedantic = false;
    Warnings warnings = Warnings::shown;
};

/// The pass manager gives `scan` a copy of `source`, and stops after a pass if `diagnostics.halted()`. Wherever the
/// pipeline ends, the compilation has failed if `diagnostics.has_errors()`.
struct FrontEnd {
    FrontEnd(Source text, const LanguageOptions& chosen)
        : source(std::move(text)), options(chosen), diagnostics(chosen.warnings) {}

    Source source;
    LanguageOptions options;
    Diagnostics diagnostics;

    std::optional<Language> language;  ///< Settled by `scan`.
    bool accepted = false;             ///< Whether the text passed `typecheck`.
    FeatureSet extensions_used;
};

}  // namespace cminus
