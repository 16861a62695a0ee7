#include <gmock/gmock.h>

#include "support/options.hpp"
#include "tm/cpu.hpp"
#include "tm/loader.hpp"
#include "tm/run.hpp"

namespace cminus::tm {

using testing::HasSubstr;

class Running : public testing::TestWithParam<Engine> {
protected:
    /// Numbers the instructions, which are separated by semicolons. Gives the output.
    std::string run_code(std::string_view code, std::string input = "") {
        std::string text = header + "\n0:";
        int address = 0;
        for (const char c : code) text += c == ';' ? "\n" + std::to_string(++address) + ":" : std::string(1, c);
        const Loaded loaded = load(text);
        EXPECT_EQ(describe(loaded.errors, "p"), "");
        options.engine = GetParam();
        Host host(options, std::move(input));
        outcome = run(loaded.program, host, options);
        return std::string(host.output());
    }

    std::string fault() const { return outcome.fault ? describe(*outcome.fault, "p") : "none"; }

    std::string header;
    RunOptions options;
    Outcome outcome;
};

INSTANTIATE_TEST_SUITE_P(On, Running, testing::ValuesIn(available_engines()),
                         [](const auto& test) { return std::string(name(test.param)); });

TEST_P(Running, WrapsAndTruncates) {
    EXPECT_EQ(run_code("IN 0,0,0; IN 1,0,0; DIV 2,0,1; OUT 2,0,0; LDA 2,-1(2); OUT 2,0,0", "-2147483648 -1"),
              "-2147483648\n2147483647\n");
    EXPECT_EQ(run_code("IN 0,0,0; LDC 1,2(0); DIV 2,0,1; OUT 2,0,0; LDC 1,7(0); DIV 2,0,1; OUT 2,0,0", "-13"),
              "-6\n-1\n");
    EXPECT_EQ(outcome.steps, 8U);
}

TEST_P(Running, ShowsTheMachineAtAFaultInSomeoneElsesFile) {
    options.data_words = 100;
    run_code("LDC 1,98(0); ST 1,1(1); LD 2,2(1) fetch x");
    EXPECT_EQ(fault(),
              "p:4: run-time error: address 100 is outside data memory (0 to 99)\n"
              "  2: LD 2,2(1)    fetch x\n  r0=0  r1=98  r2=0  r3=0  r4=0  r5=0  r6=0  r7=3\n");
    EXPECT_EQ(outcome.steps, 3U);
    run_code("LDC 1,-4(0); LDA 7,0(1) return");
    EXPECT_THAT(fault(), HasSubstr("address -4 is outside code memory (0 to 1023)\n  1: LDA 7,0(1)    return\n"));
}

TEST_P(Running, NamesTheSourceLineOfAFailedCheck) {
    header = "*! tm-format 1 classic\n*! lines 0:7\n*! faults subscript 1";
    run_code("LDC 0,0(0); HALT 1,0,0");
    EXPECT_EQ(fault(), "p:7: run-time error: array subscript out of range\n");
    run_code("HALT 1,0,0; HALT 1,0,0");
    EXPECT_EQ(fault(), "none");
}

TEST_P(Running, TellsAStackOverflowFromAWildAddress) {
    header = "*! tm-format 1 classic\n*! stack 5 down 3";
    options.data_words = 200'000;
    run_code("LD 5,0(0); ST 0,-1(5); LDA 5,-3(5); LDA 0,1(7); LDA 7,-4(7)");
    EXPECT_EQ(outcome.fault->kind, FaultKind::stack);
    run_code("LD 5,0(0); ST 0,-1(1)");
    EXPECT_EQ(outcome.fault->kind, FaultKind::memory);
}

TEST_P(Running, ReturnsFromDeepRecursion) {
    EXPECT_EQ(run_code("IN 1,0,0; LDA 0,1(7); LDA 7,2(7); OUT 2,0,0; HALT;"
                       "JEQ 1,0(0); ST 0,0(1); LDA 1,-1(1); LDA 0,1(7); LDA 7,-5(7); LDA 1,1(1); ADD 2,2,1; LD 7,0(1)",
                       "50000"),
              "1250025000\n");
    EXPECT_EQ(outcome.steps, 400'006U);
}

TEST_P(Running, StopsExactlyAtTheLimit) {
    for (options.max_steps = 1000; options.max_steps < 1004; ++options.max_steps) {
        run_code("LDA 1,1(1); LDA 2,1(2); LDA 7,-3(7)");
        EXPECT_EQ(outcome.steps, options.max_steps);
        EXPECT_THAT(fault(), HasSubstr("r1=" + std::to_string((options.max_steps + 2) / 3) + " "));
    }
    options.max_steps = 1;
    run_code("HALT");
    EXPECT_EQ(fault(), "none");
}

TEST_P(Running, QuotesInputThatItCannotRead) {
    for (const std::string typed : {"abc", "4.5", "2147483648", "+-1", "1,000"}) {
        run_code("IN 0,0,0", typed);
        EXPECT_THAT(fault(), HasSubstr("the input is '" + typed + "'"));
    }
    run_code("IN 0,0,0", " \n");
    EXPECT_THAT(fault(), HasSubstr("the input has ended"));
    for (const std::string& typed :
         {std::string("\xEF\xBB\xBF+07\r\n"), std::string("7\x1A"), std::string("\xFF\xFE\x37\0", 4)}) {
        EXPECT_EQ(run_code("IN 0,0,0; OUT 0,0,0", typed), "7\n");
    }
}

TEST_P(Running, ComputesWithFloats) {
    header = "*! tm-format 1 extended 32";
    const auto show = [&](const std::string& instruction, const std::string& input) {
        return run_code("INF 0,0,0; INF 1,0,0;" + instruction, input);
    };
    EXPECT_EQ(show("ADDF 2,0,1; OUTF 2,0,0", "16777216 1"), "16777216.000000");
    EXPECT_EQ(show("DIVF 2,0,1; OUTF 2,0,0", "-1 0"), "-inf");
    EXPECT_EQ(show("DIVF 2,0,1; OUTF 2,0,0; EQF 3,2,2; OUTI 3,0,0; FTOI 3,2,0; OUTI 3,0,0", "0 0"), "nan00");
    EXPECT_EQ(show("FTOI 2,0,0; OUT 2,0,0; FTOI 2,1,0; OUT 2,0,0", "3e9 -2.9"), "2147483647\n-2\n");
    EXPECT_EQ(show("LTF 2,0,1; LEF 3,0,1; SUB 2,2,3; ITOF 2,2,0; OUTF 2,0,0", "1.5 1.5"), "-1.000000");
}

TEST_P(Running, HasDataStringsArgumentsAndAStatus) {
    header = "*! tm-format 1 extended 64\n*! data -2 1 5000000259\n*! string 1 \"a\\n\"\n*! import strlen int string";
    options.arguments = {"name", "one"};
    EXPECT_EQ(run_code("LD 6,0(0); LD 1,-1(6); OUTS 1,0,0; ARGV 2,1,0; OUTS 2,0,0; ST 2,0(0); CALLC 3,0(0);"
                       "LD 4,0(6); MOD 5,4,3; OUTI 5,0,0; INC 5,0,0; OUTC 5,0,0; EXIT 4,0,0",
                       " \n!"),
              "a\none0!");
    EXPECT_EQ(outcome.status, 3);
}

TEST(MemorySizes, LeaveRoomForAStack) {
    EXPECT_EQ(memory_sizes({.data_words = 5000}, {}).data, default_data_words);
    EXPECT_GT(memory_sizes({.data_words = default_data_words}, {}).data, default_data_words + 1'000'000);
    EXPECT_EQ(memory_sizes({.data_words = 1000}, {}, book_words).data, book_words);
    EXPECT_EQ(memory_sizes({.data_words = 1025}, {}, book_words).data, default_data_words);
    EXPECT_THROW(memory_sizes({.data = {{-10, {1}}}}, {{.data_words = 9}}), UsageError);
}

}  // namespace cminus::tm
