#include "passes/language/rules.hpp"

#include <fmt/format.h>

#include <cstddef>

namespace cminus::front {
namespace {

const Rules& rules_of(Language language) {
    using enum tokens::Kind;
    static constexpr tokens::Kind louden[] = {kw_else, kw_if, kw_int, kw_return, kw_void, kw_while};
    static constexpr tokens::Kind guelph[] = {kw_bool,   kw_else, kw_false, kw_if,   kw_int,
                                              kw_return, kw_true, kw_void,  kw_while};
    static constexpr tokens::Kind michigan[] = {kw_char, kw_else,   kw_exit, kw_float, kw_if,   kw_int,
                                                kw_read, kw_return, kw_void, kw_while, kw_write};
    static constexpr tokens::Kind cminor[] = {kw_array,  kw_boolean,  kw_char, kw_else,    kw_false,
                                              kw_for,    kw_function, kw_if,   kw_integer, kw_print,
                                              kw_return, kw_string,   kw_true, kw_void,    kw_while};
    static constexpr Rules rows[] = {
        {{.extended = false, .word_bits = 32}, Bounds::lower, louden},
        {{.extended = false, .word_bits = 32}, Bounds::both, guelph},
        {{.extended = true, .word_bits = 32}, Bounds::both, michigan},
        {{.extended = true, .word_bits = 64}, Bounds::both, cminor},
    };
    return rows[static_cast<std::size_t>(language)];
}

enum class Support : std::uint8_t { no, ext, yes };

struct FeatureRow {
    Feature feature;
    std::array<Support, language_names.size()> support;
    std::string_view description;
};

constexpr FeatureRow feature_rows[] = {
#define FEATURE(name, louden, guelph, michigan, cminor, description) \
    {Feature::name, {Support::louden, Support::guelph, Support::michigan, Support::cminor}, description},
#include "passes/language/features.def"
#undef FEATURE
};
static_assert(std::size(feature_rows) <= 64, "a set of features is one word");

}  // namespace

Dialect::Dialect(FrontEnd& front_end) : front_end_(front_end), rules_(rules_of(*front_end.language)) {
    for (const FeatureRow& row : feature_rows) {
        const Support support = row.support[static_cast<std::size_t>(*front_end.language)];
        if (support == Support::yes) standard_ |= bit(row.feature);
        if (support == Support::ext) extensions_ |= bit(row.feature);
    }
}

void Dialect::complain(Feature feature, Position position) const {
    if (front_end_.extensions_used & bit(feature)) return;
    const std::string lack =
        fmt::format("{} has no {}", name(), feature_rows[static_cast<std::size_t>(feature)].description);
    if (!has(feature)) return error(position, lack);

    front_end_.extensions_used |= bit(feature);
    if (front_end_.options.pedantic) return error(position, "standard " + lack + " [--pedantic]");
    diagnostics().warning(position, "standard " + lack + "; accepted as an extension");
}

}  // namespace cminus::front
