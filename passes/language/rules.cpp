#include "passes/language/rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>

namespace cminus::front {
namespace {

namespace provided {

using enum ast::Atom;
using enum ast::Provided::Service;
using Parameter = ast::Provided::Parameter;

constexpr Parameter an_integer[] = {{integer}}, a_real[] = {{real}}, a_string[] = {{string}};
constexpr Parameter integers[] = {{integer, true}}, reals[] = {{real, true}}, an_array[] = {{nothing, true}};
constexpr Parameter counted_integers[] = {{integer}, {integer, true}}, counted_reals[] = {{integer}, {real, true}};

constexpr ast::Provided louden[] = {{"input", read, integer}, {"output", write_line, nothing, an_integer}};
constexpr ast::Provided cminusf[] = {
    {"input", read, integer},
    {"output", write_line, nothing, an_integer},
    {"outputFloat", write_line, nothing, a_real},
    {"neg_idx_except", negative_subscript, nothing},
};
constexpr ast::Provided sysy[] = {
    {"getint", library, integer},
    {"getch", library, integer},
    {"getfloat", library, real},
    {"getarray", library, integer, integers},
    {"getfarray", library, integer, reals},
    {"putint", library, nothing, an_integer},
    {"putch", library, nothing, an_integer},
    {"putfloat", library, nothing, a_real},
    {"putarray", library, nothing, counted_integers},
    {"putfarray", library, nothing, counted_reals},
    {"putf", write_formatted, nothing, a_string},
    {"starttime", timer, nothing},
    {"stoptime", timer, nothing},
};
constexpr ast::Provided bminor[] = {{"array_length", length, integer, an_array}};

}  // namespace provided

}  // namespace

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
    static constexpr tokens::Kind sysy[] = {kw_break, kw_const, kw_continue, kw_else, kw_float,
                                            kw_if,    kw_int,   kw_return,   kw_void, kw_while};
    static constexpr tokens::Kind cminusf[] = {kw_else, kw_float, kw_if, kw_int, kw_return, kw_void, kw_while};
    static constexpr tokens::Kind bminor[] = {
        kw_array,    kw_auto, kw_boolean, kw_carray, kw_char,   kw_double, kw_else, kw_false, kw_float, kw_for,
        kw_function, kw_if,   kw_integer, kw_print,  kw_return, kw_string, kw_true, kw_void,  kw_while};
    static constexpr tokens::Kind tiny[] = {kw_else, kw_end, kw_if, kw_read, kw_repeat, kw_then, kw_until, kw_write};

    constexpr runtime::Machine classic, extended{.extended = true};
    static constexpr Rules rows[] = {
        {classic, Bounds::lower, louden, provided::louden},
        {classic, Bounds::both, guelph, provided::louden},
        {extended, Bounds::both, michigan},
        {{.extended = true, .word_bits = 64}, Bounds::both, cminor, {}, 256},
        {extended, Bounds::none, sysy, provided::sysy},
        {extended, Bounds::lower, cminusf, provided::cminusf, SIZE_MAX, "negative index exception\n"},
        {{.extended = true, .word_bits = 64, .real_bits = 64}, Bounds::both, bminor, provided::bminor, 255},
        {classic, Bounds::none, tiny},
    };
    static_assert(std::size(rows) == language_names.size());
    return rows[static_cast<std::size_t>(language)];
}

bool Rules::provides(std::string_view function) const {
    return std::ranges::count(provided, function, &ast::Provided::name) > 0;
}

namespace {

enum class Support : std::uint8_t { no, ext, yes };

struct FeatureRow {
    Feature feature;
    std::array<Support, language_names.size()> support;
    std::string_view description;
};

using enum Support;

constexpr FeatureRow feature_rows[] = {
#define FEATURE(name, a, b, c, d, e, f, g, h, description) {Feature::name, {a, b, c, d, e, f, g, h}, description},
#include "passes/language/features.def"
#undef FEATURE
};
static_assert(std::size(feature_rows) <= FeatureSet().size());

}  // namespace

Dialect::Dialect(FrontEnd& front_end) : front_end_(front_end), rules_(rules_of(*front_end.language)) {
    for (const FeatureRow& row : feature_rows) {
        const Support support = row.support[static_cast<std::size_t>(*front_end.language)];
        standard_[bit(row.feature)] = support == yes;
        extensions_[bit(row.feature)] = support == ext;
    }
}

void Dialect::complain(Feature feature, Position position, std::string_view remark) const {
    if (front_end_.extensions_used[bit(feature)]) return;
    const std::string lack =
        fmt::format("{} has no {}", name(), feature_rows[static_cast<std::size_t>(feature)].description);
    if (!has(feature)) return error(position, lack);

    front_end_.extensions_used.set(bit(feature));
    if (front_end_.options.pedantic) return error(position, "standard " + lack + " [--pedantic]");
    diagnostics().warning(position, fmt::format("standard {}; accepted as an extension{}", lack, remark));
}

}  // namespace cminus::front
