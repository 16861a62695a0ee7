// The reducer's search, on made-up failures, and the sandbox that it runs real ones in.
#include "tools/reduce/reduce.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdio>
#include <iterator>
#include <sstream>

#include "driver/compile.hpp"
#include "tools/fuzz/sandbox.hpp"

namespace cminus::reduce {
namespace {

Words words_of(const std::string& text) {
    std::istringstream stream(text);
    return {std::istream_iterator<std::string>(stream), {}};
}

/// The least valid program that still has `needle` in its text.
std::string reduced(const std::string& program, const std::string& needle, Language language = Language::louden) {
    const Pipeline pipeline = make_pipeline("O0");
    const auto interesting = [&](const Candidate& candidate) {
        const std::string text = lay_out(candidate.program);
        return text.find(needle) != std::string::npos && compile({"test", text}, pipeline, {{language}}).succeeded();
    };
    return lay_out(shrink({words_of(program)}, interesting).program);
}

TEST(Reduce, LiftsAnExpressionOutOfLoopsAndCalls) {
    EXPECT_EQ(reduced("int g [ 9 ] ; int f ( int a , int b ) { return b / 77 ; } void main ( void ) { int i ; "
                      "while ( i < 9 ) { if ( i ) g [ i ] = f ( i , 5 ) ; else output ( i ) ; i = i + 1 ; } }",
                      "/ 77"),
              "void main(void) {\n    0 / 77;\n}\n");
}

TEST(Reduce, KnowsTheSyntaxOfCMinor) {
    EXPECT_EQ(reduced("a : array [ 2 ] integer = { 1 , 2 } ; main : function integer ( ) = { i : integer = 3 ; "
                      "for ( ; i < 9 ; i ++ ) print a [ 1 ] , i ^ 77 ; return 0 ; }",
                      "^ 77", Language::cminor),
              "main: function integer () = {\n    print 0 ^ 77;\n}\n");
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
