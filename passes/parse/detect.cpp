// One quick walk over the lexemes collects clues that rule languages out. For most programs one language is left, and
// nothing more is done. Only where several are left is the text tried in them, in the order of preference.

#include "passes/parse/detect.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "passes/language/stages.hpp"
#include "passes/parse/clues.hpp"

namespace cminus::front {
namespace {

/// The languages that might accept the text, in the order of preference.
std::vector<Language> candidates(const Clues& clues) {
    if (clues.empty) return {Language::cminor};
    if (clues.statement_first) return {Language::tiny};
    if (clues.colon_types) return {Language::cminor, Language::bminor};
    if (clues.sysy_library.needed()) return {Language::sysy};
    std::vector<Language> languages;
    if (!clues.michigan_types && !clues.read_write.needed()) {
        if (clues.guelph_only || clues.truth_words || clues.guelph_standard) languages.push_back(Language::guelph);
        if (!clues.guelph_only) languages.push_back(Language::louden);
    }
    if (!clues.guelph_only && !clues.input_output.needed()) languages.push_back(Language::michigan);
    if (clues.guelph_only || clues.read_write.needed()) return languages;
    if (clues.floats) languages.push_back(Language::cminusf);
    if (!clues.input_output.needed()) languages.push_back(Language::sysy);
    return languages;
}

Language likeliest(const Source& source, const Clues& clues) {
    const bool has_types = clues.c_types || clues.colon_types;
    if (clues.statement_first && (!has_types || source.text.find(":=") != std::string::npos)) return Language::tiny;
    if (clues.colon_types && (source.name.ends_with(".bminor") || has_bminor_lexeme(source))) return Language::bminor;
    if (clues.empty || clues.colon_types) return Language::cminor;

    const int other_calls = clues.input_output.calls + clues.read_write.calls;
    if ((clues.sysy_library.needed() ? clues.sysy_library.calls : 0) + int{clues.constants} > other_calls)
        return Language::sysy;
    if (clues.floats && clues.input_output.calls > clues.read_write.calls && !clues.guelph_only)
        return Language::cminusf;
    if (clues.read_write.calls + int{clues.michigan_types} > clues.input_output.calls) return Language::michigan;
    return clues.guelph_only || clues.truth_words ? Language::guelph : Language::louden;
}

bool accepts(Language language, const Source& source) {
    FrontEnd front_end = silent_front_end(language);
    const Dialect dialect(front_end);
    const auto failed = [&] { return front_end.diagnostics.has_errors(); };
    tokens::Module tokens = scan_text(source, dialect);
    if (failed()) return false;
    ast::Parsed parsed = parse_tokens(std::move(tokens), dialect);
    if (failed()) return false;
    const ast::Module tree = resolve_names(std::move(parsed), dialect);
    if (failed()) return false;
    check_types(tree, dialect);
    return !failed();
}

Language choose(const Source& source, const Clues& clues, Language fallback) {
    const std::vector<Language> languages = candidates(clues);
    for (const Language language : languages) {
        const bool chosen_either_way = language == languages.back() && language == fallback;
        if (chosen_either_way || accepts(language, source)) return language;
    }
    return fallback;
}

}  // namespace

Language detect_language(const Source& source) {
    if (source.name.ends_with(".sy")) return Language::sysy;
    if (source.name.ends_with(".tny")) return Language::tiny;
    const Clues clues = survey(source);
    return choose(source, clues, likeliest(source, clues));
}

std::optional<Language> likelier_language(const Source& source, Language chosen) {
    const Clues clues = survey(source);
    if (!(clues.c_types || clues.colon_types || clues.statement_first) || accepts(chosen, source)) return std::nullopt;
    // `louden` is likeliest for want of clues, which says nothing against a language that its programs also fit.
    const bool fits = chosen == Language::guelph || (chosen == Language::michigan && !clues.input_output.needed());
    const Language guess = likeliest(source, clues);
    const Language language = choose(source, clues, guess == Language::louden && fits ? chosen : guess);
    return language == chosen ? std::nullopt : std::optional(language);
}

}  // namespace cminus::front
