// The generator's programs are valid, reach each language's forms, and leave out what they are told to.
#include <gmock/gmock.h>

#include <algorithm>

#include "driver/compile.hpp"
#include "driver/diagnostics.hpp"
#include "support/options.hpp"
#include "support/text.hpp"
#include "tools/fuzz/generator/features.hpp"
#include "tools/fuzz/generator/generate.hpp"

namespace cminus::fuzz {
namespace {

using enum Language;

Compilation checked(const Generated& program, const GeneratorOptions& options) {
    Pipeline pipeline = make_pipeline("O0");
    pipeline.erase(std::ranges::find(pipeline, pass_before_sanitizing, &Step::name) + 1, pipeline.end());
    return compile({"random", program.source}, pipeline,
                   {.language = {.language = options.language, .pedantic = options.by_the_book}});
}

/// Whether any of the first programs has a match for the pattern.
bool ever_writes(const GeneratorOptions& options, const std::string& pattern, std::uint64_t programs) {
    const testing::Matcher<const std::string&> has_it = testing::ContainsRegex(pattern);
    for (std::uint64_t seed = 1; seed <= programs; ++seed) {
        if (has_it.Matches(generate(seed, options).source)) return true;
    }
    return false;
}

TEST(Generator, KeepsToEachCoursesDefinitionWhenAsked) {
    for (std::uint64_t seed = 0; seed < 4 * language_names.size(); ++seed) {
        const GeneratorOptions options{.language = static_cast<Language>(seed % language_names.size()),
                                       .by_the_book = true};
        const Generated program = generate(seed, options);
        const Compilation compilation = checked(program, options);
        EXPECT_TRUE(compilation.succeeded()) << diagnostics_as_text(compilation.front_end, false);
    }
}

TEST(Generator, SetsGlobalsFirstWhereNoDefinitionZeroesThem) {
    int globals = 0;
    for (std::uint64_t seed = 1; seed <= 20; ++seed) {
        const std::string source = generate(seed, {.by_the_book = true, .without = {"shadowing"}}).source;
        const std::string main = source.substr(source.find("void main"));
        for (const std::string_view line : split_lines(source)) {
            if (!line.starts_with("int g")) continue;
            const std::string name(line.substr(4, line.find_first_of("[;") - 4));
            const std::string first_use = main.substr(main.find(name));
            EXPECT_THAT(first_use, testing::ContainsRegex("^" + name + R"((\[[a-zA-Z]+\])? = (input|[0-9]))")) << seed;
            ++globals;
        }
    }
    EXPECT_GT(globals, 20);
}

struct Sign {
    Language language;
    std::string feature;
    std::string pattern;  ///< Shows the feature in a program's text.
};

TEST(Generator, ReachesEachFeatureAndCanLeaveItOut) {
    const Sign signs[] = {
        {louden, "functions", "f[A-Z]\\("},
        {louden, "globals", "g[A-Z]"},
        {louden, "arrays", "\\["},
        {louden, "local-arrays", " int [a-zA-Z]+\\[[0-9]"},
        {louden, "array-parameters", "\\[\\]"},
        {louden, "blocks", "\n +[{]|        int "},
        {louden, "shadowing", "    int g"},
        {louden, "branches", "if "},
        {louden, "loops", "while"},
        {louden, "input", "input"},
        {louden, "division", "[/%]"},
        {louden, "remainder", "%"},
        {louden, "logic", "&&|\\|\\||![^=]"},
        {louden, "negation", "-[^ ]"},
        {louden, "early-returns", "return;"},
        {guelph, "booleans", "bool|true|false"},
        {guelph, "mutual-recursion", "\n[a-z]+ f[A-Z]\\([^\n]*;"},
        {michigan, "characters", "char"},
        {michigan, "strings", "\""},
        {cminor, "power", "\\^"},
        {cminor, "increments", "\\+\\+"},
        {cminor, "initialisers", "(integer|char) = "},
        {sysy, "constants", "const"},
        {sysy, "breaks", "break|continue"},
        {sysy, "nested-arrays", "\\]\\["},
        {sysy, "library", "putf?array|getf?array|getch|putf\\(|starttime"},
        {sysy, "other-bases", "0x| 0[0-7]"},
        {cminusf, "floats", "[Ff]loat|\\."},
        {bminor, "floats", "double|float"},
        {bminor, "auto", "auto"},
        {bminor, "lengths", "#|array_length"},
        {bminor, "carrays", "carray"},
        {bminor, "choices", "\\?"},
        {tiny, "loops", "repeat"},
    };
    for (const auto& [language, feature, pattern] : signs) {
        EXPECT_TRUE(ever_writes({.language = language}, pattern, 200)) << feature;
        const GeneratorOptions options{.language = language, .without = parse_features(feature)};
        EXPECT_FALSE(ever_writes(options, pattern, 15)) << feature;
        EXPECT_TRUE(checked(generate(1, options), options).succeeded()) << feature;
    }
}

TEST(Generator, CanLeaveOutRecursion) {
    const auto recurses = [](const GeneratorOptions& options, std::uint64_t seed) {
        const std::string source = generate(seed, options).source;
        std::string_view own_call;
        for (const std::string_view line : split_lines(source)) {
            if (line.starts_with(' ') && line.find(own_call) != std::string_view::npos) return true;
            const std::size_t name = line.find(' ') + 1;
            if (!line.starts_with(' ') && line.ends_with('{')) own_call = line.substr(name, line.find('(') + 1 - name);
        }
        return false;
    };
    int recursive = 0;
    for (std::uint64_t seed = 1; seed <= 20; ++seed) {
        recursive += recurses({}, seed) ? 1 : 0;
        EXPECT_FALSE(recurses({.without = {"recursion"}}, seed)) << seed;
    }
    EXPECT_GT(recursive, 0);
}

TEST(Generator, NamesItsFeatures) {
    EXPECT_THAT(list_features(tiny),
                testing::AllOf(testing::HasSubstr("loops"), testing::Not(testing::HasSubstr("arrays"))));
    EXPECT_THAT(list_features(std::nullopt), testing::HasSubstr("carrays"));
    EXPECT_THAT([] { parse_features("loops,recursoin"); },
                testing::ThrowsMessage<UsageError>(testing::HasSubstr("did you mean 'recursion'")));
}

}  // namespace
}  // namespace cminus::fuzz
