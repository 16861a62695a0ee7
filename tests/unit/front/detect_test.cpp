#include "passes/parse/detect.hpp"

#include <gtest/gtest.h>

#include <string>
#include <utility>

namespace cminus::front {
namespace {

using enum Language;

TEST(Detection, PrefersTheLanguageThatNeedsFewestExtensions) {
    const std::pair<std::string, Language> cases[] = {
        {"void main(void) { output(1 - 2); }", louden},
        {"int x = (1); int main() { return x % 2; } // extensions of both", louden},
        {"void main(void) { output(-2); }", guelph},
        {"int x1; void main(void) { if (x1 && 1) output(x1); }", guelph},
        {"int x1; void main(void) { output(x1 < 1); }", louden},
    };
    for (const auto& [text, language] : cases) EXPECT_EQ(detect_language({"", text}), language) << text;
}

TEST(Detection, IsNotMisledByWordsThatAreOnlyNames) {
    const std::pair<std::string, Language> cases[] = {
        {"int true; int float; void main(void) { float = (true); }", louden},
        {"void write(int n) { } void main(void) { write(1); }", louden},
        {"/* x: integer; bool b; */ void main(void) { }", louden},
        {"void output(int n) { write(n); } void main() { output(1); }", michigan},
        {"void main() { write(\"x: integer /*\"); }", michigan},
    };
    for (const auto& [text, language] : cases) EXPECT_EQ(detect_language({"", text}), language) << text;
}

TEST(Detection, FindsTheOnlyLanguageThatAccepts) {
    const std::pair<std::string, Language> cases[] = {
        {"void f(void); void f(void) { } void main(void) { }", guelph},
        {"void main(void) { if (true) output(1); }", guelph},
        {"int main() { return later(); } int later() { return 1; }", michigan},
        {"int main() { return 3 > 2 > 1; }", michigan},
        {"void main() { exit; }", michigan},
        {"x: integer;", cminor},
        {"// nothing", cminor},
    };
    for (const auto& [text, language] : cases) EXPECT_EQ(detect_language({"", text}), language) << text;
}

TEST(Detection, GuessesWhenNoneAccepts) {
    EXPECT_EQ(detect_language({"", "void main(void) { output(x); }"}), louden);
    EXPECT_EQ(detect_language({"", "void main(void) { bool b; b = 1; }"}), guelph);
    EXPECT_EQ(detect_language({"", "void main() { float f; f = ; }"}), michigan);
    EXPECT_EQ(detect_language({"", "x = 1; y: integer"}), cminor);
}

TEST(Detection, SuggestsAnotherLanguageOnlyForAReason) {
    EXPECT_EQ(likelier_language({"", "void main(void) { output(1 < 2); }"}, guelph), louden);
    EXPECT_EQ(likelier_language({"", "void main(void) { output(x); }"}, cminor), louden);
    EXPECT_EQ(likelier_language({"", "void main(void) { output(x); }"}, guelph), std::nullopt);
    EXPECT_EQ(likelier_language({"", "@ $"}, cminor), std::nullopt);
}

}  // namespace
}  // namespace cminus::front
