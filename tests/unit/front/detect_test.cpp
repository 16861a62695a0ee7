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

TEST(Detection, TriesTheLaterLanguagesLast) {
    const std::pair<std::string, Language> cases[] = {
        {"int main() { return 010; }", louden},
        {"int main() { float x; x = 1.5; }", michigan},
        {"s: string = \"\\t\";", cminor},
        {"read: integer;", cminor},
        {"void main(void) { output(.5); }", cminusf},
        {"void main(void) { neg_idx_except(); }", cminusf},
        {"int main() { float x = 1.5; }", cminusf},
        {"int main() { return 0x10; }", sysy},
        {"int main() { putint(1); }", sysy},
        {"x: integer = 0b1;", bminor},
        {"x: auto = 1;", bminor},
        {"{ don't: int x } x := 1", tiny},
        {"read x", tiny},
    };
    for (const auto& [text, language] : cases) EXPECT_EQ(detect_language({"", text}), language) << text;
}

TEST(Detection, BelievesTwoExtensions) {
    EXPECT_EQ(detect_language({"a.sy", "int main() { return 010; }"}), sysy);
    EXPECT_EQ(detect_language({"a.tny", ""}), tiny);
    EXPECT_EQ(detect_language({"a.bminor", "x: integer;"}), cminor);
}

TEST(Detection, GuessesWhenNoneAccepts) {
    EXPECT_EQ(detect_language({"", "void main(void) { output(x); }"}), louden);
    EXPECT_EQ(detect_language({"", "void main(void) { bool b; b = 1; }"}), guelph);
    EXPECT_EQ(detect_language({"", "void main() { float f; f = ; }"}), michigan);
    EXPECT_EQ(detect_language({"", "x = 1; y: integer"}), cminor);
    EXPECT_EQ(detect_language({"", "void main(void) { float f; output(g); }"}), cminusf);
    EXPECT_EQ(detect_language({"", "int main() { putint(x); }"}), sysy);
    EXPECT_EQ(detect_language({"", "x: integer = #y;"}), bminor);
    EXPECT_EQ(detect_language({"", "read x; write"}), tiny);
}

TEST(Detection, SuggestsAnotherLanguageOnlyForAReason) {
    EXPECT_EQ(likelier_language({"", "void main(void) { output(1 < 2); }"}, guelph), louden);
    EXPECT_EQ(likelier_language({"", "void main(void) { output(x); }"}, cminor), louden);
    EXPECT_EQ(likelier_language({"", "void main(void) { output(x); }"}, guelph), std::nullopt);
    EXPECT_EQ(likelier_language({"", "@ $"}, cminor), std::nullopt);
}

}  // namespace
}  // namespace cminus::front
