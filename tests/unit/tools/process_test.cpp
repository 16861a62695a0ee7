#include "support/process.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <csignal>

#include "support/options.hpp"

namespace cminus {
namespace {

using testing::ElementsAre;

TEST(Process, CapturesBothStreamsAndTheStatus) {
    const ProcessResult result = run_process({{"sh", "-c", "cat; pwd >&2; exit 4"}, "in", "/"});
    EXPECT_EQ(result.out, "in");
    EXPECT_EQ(result.err, "/\n");
    EXPECT_EQ(result.describe(), "exited with status 4");
}

TEST(Process, ArgumentsAreNotExpanded) { EXPECT_EQ(run_process({{"echo", "$HOME; *"}}).out, "$HOME; *\n"); }

TEST(Process, LargeInputNeitherDeadlocksNorNeedsReading) {
    const std::string input(4 << 20, 'x');
    EXPECT_EQ(run_process({{"cat"}, input}).out.size(), input.size());
    EXPECT_TRUE(run_process({{"true"}, input}).succeeded());
}

TEST(Process, ReportsSignalsAndMissingPrograms) {
    const ProcessResult killed = run_process({{"sh", "-c", "kill -KILL $$"}});
    EXPECT_EQ(killed.ending, Ending::signalled);
    EXPECT_EQ(killed.code, SIGKILL);
    EXPECT_EQ(run_process({{"/no/such/program"}}).describe(), "could not be started: No such file or directory");
}

TEST(Process, StopsAHungProgramThatIgnoresTheRequest) {
    const ProcessResult result =
        run_process({.arguments = {"sh", "-c", "trap '' TERM; sleep 600"}, .timeout = Seconds(0.1)});
    EXPECT_EQ(result.describe(), "timed out after 0.1 s");
}

TEST(Process, DoesNotWaitForWhatAProgramLeavesBehind) {
    EXPECT_TRUE(run_process({{"sh", "-c", "sleep 600 & exit 0"}}).succeeded());
}

TEST(Process, BoundsOutput) {
    const ProcessResult result = run_process({.arguments = {"yes"}, .max_output = 1000});
    EXPECT_EQ(result.ending, Ending::flooded);
    EXPECT_LT(result.out.size(), 100'000U);
}

TEST(Words, SplitAsInAShell) {
    EXPECT_THAT(split_words(R"( a  'b c'd "e \" \n" f\ g '' $x)"),
                ElementsAre("a", "b cd", "e \" \\n", "f g", "", "$x"));
    EXPECT_THROW(split_words("'a"), UsageError);
}

TEST(Words, JoinSoThatTheySplitAgain) {
    const std::vector<std::string> words{"-o", "it's", "", "a b", "$x"};
    EXPECT_EQ(join_words(words), R"(-o 'it'\''s' '' 'a b' '$x')");
    EXPECT_EQ(split_words(join_words(words)), words);
}

}  // namespace
}  // namespace cminus
