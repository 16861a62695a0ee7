// Past a limit comes a refusal. Below it every pass, printer and interpreter must cope.
#include <gmock/gmock.h>

#include "driver/diagnostics.hpp"
#include "driver/large_stack.hpp"
#include "ir/typed/interpret.hpp"
#include "ir/typed/print.hpp"
#include "tests/unit/front/checked.hpp"

namespace cminus {
namespace {

using testing::HasSubstr;

std::string in_main(const std::string& body) { return "void main(void) { int x; x = 1; " + body + " }"; }

std::string output_of(const std::string& text) {
    EXPECT_TRUE(compiled_to("to-tac", text).succeeded());
    const Compilation compilation = compiled_to("add-entry", text);
    if (!compilation.succeeded()) return diagnostics_as_text(compilation.front_end, false);
    const typed::Mixed module = as_mixed(compilation.ir);
    on_large_stack([&] { EXPECT_FALSE(print(module).lines.empty()); });
    runtime::Host host({}, "");
    EXPECT_FALSE(interpret(module, host, {}).fault);
    return std::string(host.output());
}

std::string refusal_of(const std::string& text) {
    return diagnostics_as_text(compiled_to("to-tac", text).front_end, false);
}

TEST(Limits, AllowDeepNesting) {
    constexpr std::size_t depth = 1'990;
    EXPECT_EQ(output_of(in_main("output(" + repeated("(x + x * ", depth) + "x" + repeated(")", depth) + ");")),
              "1991\n");
    EXPECT_EQ(output_of(in_main(repeated("while (x) {", depth) + "output(x); x = 0;" + repeated("}", depth))), "1\n");
}

TEST(Limits, DoNotCountChainsAsNesting) {
    constexpr std::size_t length = 30'000;
    EXPECT_EQ(output_of(in_main("output(0" + repeated(" + x", length) + ");")), "30000\n");
    EXPECT_EQ(output_of(in_main("if (x" + repeated(" && x", length) + ") output(2);")), "2\n");
    EXPECT_EQ(output_of(in_main(repeated("if (x == 0) x = 2; else ", length) + "output(3);")), "3\n");
}

TEST(Limits, RefuseEveryKindOfEndlessNesting) {
    for (const std::string_view opener : {"(", "{", "x = ", "- ", "!", "if (x) ", "f(", "a[", "void f(void) {}{"}) {
        EXPECT_THAT(refusal_of(in_main(repeated(opener, 5'000) + repeated("}", 5'000))), HasSubstr("nested more than"))
            << opener;
    }
    EXPECT_THAT(refusal_of("a: " + repeated("array [1] ", 5'000) + "integer;"), HasSubstr("nested more than"));
    for (const std::string& text :
         {"x: auto = " + repeated("true ? 1 : ", 5'000), repeated("repeat ", 5'000),
          repeated("if x < 1 then x := 1 else ", 5'000), "const int a" + repeated("[1]", 5'000)}) {
        EXPECT_THAT(refusal_of(text), HasSubstr("nested more than")) << text.substr(0, 20);
    }
    EXPECT_THAT(refusal_of("b: boolean = true" + repeated(" == true", 20'000) + ";"), HasSubstr("nested more than"));
}

TEST(Limits, CapTheErrorsAndTheirLength) {
    for (const std::string_view mistake : {"y;\n", "x = ;\n", "@\n"}) {
        const Compilation compilation = compiled_to("to-tac", in_main(repeated(mistake, 10'000)));
        EXPECT_EQ(compilation.front_end.diagnostics.all().size(), Diagnostics::max_errors);
        EXPECT_THAT(diagnostics_as_text(compilation.front_end, false), HasSubstr("only the first 50 errors"));
    }
    EXPECT_LT(refusal_of(in_main(repeated("x = ;", 100'000))).size(), 1'000U);
    EXPECT_LT(refusal_of(in_main(repeated("y", 100'000) + ";")).size(), 1'000U);
}

}  // namespace
}  // namespace cminus
