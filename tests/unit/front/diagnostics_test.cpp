#include "driver/diagnostics.hpp"

#include <gmock/gmock.h>

#include "tests/unit/front/checked.hpp"

namespace cminus {
namespace {

using testing::HasSubstr;
using testing::Not;

FrontEnd with_error(std::string text, Position position, std::string message = "wrong") {
    FrontEnd front_end({"a.cm", std::move(text)}, {});
    front_end.diagnostics.error(position, std::move(message));
    return front_end;
}

TEST(Rendering, PutsTheCaretUnderTheWordPastTabsAndAccents) {
    EXPECT_EQ(diagnostics_as_text(with_error("\t/* \xc3\xa9 */ word;\n", {1, 11}), false),
              "a.cm:1:11: error: wrong\n"
              "    1 |     /* \xc3\xa9 */ word;\n"
              "      |             ^~~~\n");
}

TEST(Rendering, UsesColourOnlyOnRequest) {
    const FrontEnd front_end = with_error("x\n", {1, 1});
    EXPECT_THAT(diagnostics_as_text(front_end, true), HasSubstr("\x1b[1;31merror: "));
    EXPECT_THAT(diagnostics_as_text(front_end, false), Not(HasSubstr("\x1b")));
}

TEST(Rendering, KeepsTheSourceFromCommandingTheTerminal) {
    const Compilation compilation = compiled_to("typecheck", "int \"\x1b[2J\";");
    EXPECT_THAT(diagnostics_as_text(compilation.front_end, false),
                testing::AllOf(HasSubstr("[2J"), Not(HasSubstr("\x1b"))));
}

TEST(Rendering, WritesValidJsonWhateverTheBytes) {
    EXPECT_THAT(diagnostics_as_json(with_error("", {1, 1}, "\"\xff")), HasSubstr("\"message\":\"\\\"\xef\xbf\xbd\""));
}

TEST(Scanning, GivesUpAtANulByte) {
    const Compilation compilation = compiled_to("typecheck", std::string("i\0n\0t\0\n\0x\0", 10));
    EXPECT_EQ(compilation.front_end.diagnostics.all().size(), 1U);
    EXPECT_THAT(diagnostics_as_text(compilation.front_end, false), HasSubstr("UTF-16 without a byte-order mark"));
}

TEST(Scanning, ReadsLegacyEncodings) {
    EXPECT_TRUE(compiled_to("typecheck", "/* \xe1\xbc\xc6 */ int\xa0x;\f int\xc2\xa0y;").succeeded());
    EXPECT_THAT(diagnostics_as_text(compiled_to("typecheck", "int x = 2 \x96 1;").front_end, false),
                HasSubstr("U+2013"));
}

}  // namespace
}  // namespace cminus
