#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>

#include "support/options.hpp"
#include "tools/common/golden_test.hpp"
#include "tools/common/markup.hpp"
#include "tools/common/other_compiler.hpp"
#include "tools/common/parallel.hpp"

namespace cminus {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Directives, AreReadFromEveryKindOfComment) {
    const Directives read = read_directives(
        "/* options: --run */\n// options: -- 'a b'\n/* A note.\n * input: 1 2\n   input: 3 */\n; status: 4\n");
    EXPECT_THAT(read.options.words(), ElementsAre("--run", "--", "a b"));
    EXPECT_EQ(read.input, "1 2\n3\n");
    EXPECT_EQ(read.status, 4);
}

TEST(Directives, CodeAndOtherCommentsAreIgnored) {
    const Directives read = read_directives("/* large-input: 9 */\nstatus: integer = 1;\ninput: integer;\n");
    EXPECT_THAT(read.options.words(), ElementsAre("--run"));
    EXPECT_EQ(read.input, "");
    EXPECT_EQ(read.status, 0);
}

TEST(Directives, MalformedOnesAreRefused) {
    EXPECT_ANY_THROW(read_directives("// status: three"));
    EXPECT_ANY_THROW(read_directives("// options: 'open"));
}

TEST(TestOptions, AnOptionGoesWithItsValue) {
    const TestOptions options({"-o", "-", "--dump-after=scan", "--lang", "guelph", "--", "-o"});
    EXPECT_THAT(options.without({"-o", "--dump-*"}).with({"--run"}).words(),
                ElementsAre("--lang", "guelph", "--run", "--", "-o"));
    EXPECT_THAT(options.for_language().words(), ElementsAre("--lang", "guelph"));
}

TEST(Markup, XmlStaysWellFormed) {
    EXPECT_EQ(xml_text("</script>\"&\u00e9\U0001F600"), "&lt;/script&gt;&quot;&amp;\u00e9\U0001F600");
    EXPECT_EQ(xml_text("\x01|\xe9|\xed\xa0\x80|\xc3"), "\uFFFD|\uFFFD|\uFFFD\uFFFD\uFFFD|\uFFFD");
}

TEST(Markup, CsvFieldsStayText) {
    EXPECT_EQ(csv_field("plain"), "plain");
    EXPECT_EQ(csv_field("=1+1"), "'=1+1");
    EXPECT_EQ(csv_field("a,\"b\""), "\"a,\"\"b\"\"\"");
}

TEST(Parallel, RunsEveryJobOnceAndPassesOnAFailure) {
    std::atomic<std::size_t> sum = 0;
    for_each_parallel(100, 4, [&](std::size_t index) { sum += index; });
    EXPECT_EQ(sum, 4950U);
    EXPECT_THROW(for_each_parallel(9, 3, [](std::size_t) { throw UsageError("no"); }), UsageError);
}

TEST(OtherCompiler, FindsTheCodeWhereverItIsWritten) {
    for (const char* command : {"cp {source} {output}", "cat {source}", R"(sh -c 'cp "$0" "${0%.cm}.tm"' {source})"}) {
        EXPECT_EQ(OtherCompiler(CommandTemplate(command), Seconds(60)).compile("text", "a b; {output}.cm").code, "text")
            << command;
    }
}

TEST(OtherCompiler, SaysWhyThereIsNoCode) {
    const auto failure = [](const char* command) {
        return OtherCompiler(CommandTemplate(command), Seconds(60)).compile("").failure.text();
    };
    EXPECT_THAT(failure("true {source} {output}"), HasSubstr("wrote no TM code"));
    EXPECT_EQ(failure("sh -c 'echo bad; exit 5' {source}"), "the compiler exited with status 5\n    bad\n");
    EXPECT_THROW(failure("mycc"), UsageError);
}

}  // namespace
}  // namespace cminus
