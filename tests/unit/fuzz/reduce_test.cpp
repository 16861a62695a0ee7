// The reducer's search, on made-up failures, and the sandbox that it runs real ones in.
#include "tools/reduce/reduce.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdio>
#include <iterator>
#include <sstream>

#include "driver/compile.hpp"
#include "tm/run.hpp"
#include "tools/fuzz/sandbox.hpp"

namespace cminus::reduce {
namespace {

Words words_of(const std::string& text) {
    std::istringstream stream(text);
    return {std::istream_iterator<std::string>(stream), {}};
}

/// The least valid program that still prints 77.
std::string reduced(const std::string& program, Language language) {
    const Pipeline pipeline = make_pipeline("O0");
    const auto interesting = [&](const Candidate& candidate) {
        const Compilation compilation = compile({"test", lay_out(candidate.program)}, pipeline, {{language}});
        if (!compilation.succeeded()) return false;
        const tm::RunOptions options{{.max_steps = 10'000}};
        runtime::Host host(options, "");
        return !tm::run(compilation.program(), host, options).fault && host.output().find("77") != std::string::npos;
    };
    return lay_out(shrink({words_of(program)}, interesting).program);
}

TEST(Reduce, LiftsAnExpressionOutOfLoopsAndCalls) {
    EXPECT_EQ(reduced("int g [ 9 ] ; int f ( int a , int b ) { return b * 11 ; } void main ( void ) { int i ; i = 0 ; "
                      "while ( i < 9 ) { if ( i ) g [ i ] = i ; else output ( f ( i , 7 ) ) ; i = i + 1 ; } }",
                      Language::louden),
              "void main(void) {\n    output(7 * 11);\n}\n");
}

TEST(Reduce, KnowsTheSyntaxOfCMinor) {
    EXPECT_EQ(reduced("a : array [ 2 ] integer = { 1 , 2 } ; main : function void ( ) = { i : integer = 3 ; "
                      "for ( ; i < 9 ; i ++ ) print a [ 1 ] , 77 ^ 1 , i ; }",
                      Language::cminor),
              "main: function void () = {\n    print 77;\n}\n");
}

TEST(Reduce, KeepsOnlyTheInputThatMatters) {
    const auto interesting = [](const Candidate& candidate) { return std::ranges::count(candidate.input, "7") > 0; };
    EXPECT_EQ(shrink({{}, words_of("1 2 7 3 4")}, interesting).input, Words{"7"});
}

TEST(Sandbox, ACrashLeavesTheCulpritAndItsLastWords) {
    const auto work = [](fuzz::Notes& notes) {
        notes.culprit = "fold";
        std::fputs("assertion failed", stderr);
        std::abort();
    };
    fuzz::Sandbox sandbox(work, Seconds(10));
    EXPECT_EQ(sandbox.notes().verdict, fuzz::Verdict::crashed);
    EXPECT_EQ(sandbox.notes().culprit.str(), "fold");
    EXPECT_THAT(sandbox.notes().detail.str(), testing::HasSubstr("assertion failed"));
}

TEST(Sandbox, AnEndlessLoopIsAHang) {
    const auto work = [](fuzz::Notes& notes) {
        for (volatile bool forever = true; forever;) ++notes.steps;
    };
    EXPECT_EQ(fuzz::Sandbox(work, Seconds(1)).notes().verdict, fuzz::Verdict::hung);
}

}  // namespace
}  // namespace cminus::reduce
