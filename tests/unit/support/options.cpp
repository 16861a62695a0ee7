#include "support/options.hpp"

#include <gmock/gmock.h>

namespace cminus {

using testing::ElementsAre;
using testing::HasSubstr;

class Options : public testing::Test {
protected:
    Options() {
        line.flag("verbose,v", verbose, "say more");
        line.value(",O", "LEVEL", level, "the level");
        line.value("passes", "LIST", passes, "the passes");
        line.optional_value("remarks", "PASS", [this](const std::string& pass) { remarks = pass; }, "remarks");
        line.number("jobs", jobs, "threads", 1, 8);
    }

    Operands parse(std::vector<const char*> words) {
        words.insert(words.begin(), "tool");
        return line.parse(static_cast<int>(words.size()), words.data());
    }

    std::string complaint(std::vector<const char*> words) {
        try {
            parse(std::move(words)).only_file();
        } catch (const UsageError& error) {
            return error.what();
        }
        return "none";
    }

    CommandLine line{"tool", "FILE", "Does things."};
    bool verbose = false;
    int jobs = 1;
    std::string level;
    std::optional<std::string> passes, remarks;
};

TEST_F(Options, AreToldFromFilesAndArguments) {
    const Operands operands = parse({"-O1", "-", "-v", "-O2", "--jobs", "3", "--", "--jobs", ""});
    EXPECT_THAT(operands.files, ElementsAre("-"));
    EXPECT_THAT(operands.arguments, ElementsAre("--jobs", ""));
    EXPECT_TRUE(verbose);
    EXPECT_EQ(level, "2");
    EXPECT_EQ(jobs, 3);
}

TEST_F(Options, MayShareAWordOrTakeTheNext) {
    EXPECT_EQ(parse({"-vOs", "--passes", "-O1", "file"}).only_file(), "file");
    EXPECT_TRUE(verbose);
    EXPECT_EQ(level, "s");
    EXPECT_EQ(passes, "-O1");
    EXPECT_THAT(complaint({"-O", "-v", "file"}), HasSubstr("missing"));
    EXPECT_THAT(complaint({"--verbose=1", "file"}), HasSubstr("takes no value"));
    EXPECT_THAT(complaint({"-vx", "file"}), HasSubstr("unknown option '-x'"));
}

TEST_F(Options, MayHaveEmptyValues) {
    EXPECT_EQ(parse({"--passes=", "--remarks", "file"}).only_file(), "file");
    EXPECT_EQ(passes, "");
    EXPECT_EQ(remarks, "");
}

TEST_F(Options, ExplainMistakes) {
    EXPECT_THAT(complaint({"--verb", "file"}), HasSubstr("unknown option '--verb'"));
    EXPECT_THAT(complaint({"--pases=a", "file"}), HasSubstr("did you mean '--passes'?"));
    EXPECT_THAT(complaint({"--jobs=9", "file"}), HasSubstr("from 1 to 8"));
    EXPECT_THAT(complaint({"--jobs=-1", "file"}), HasSubstr("not '-1'"));
    EXPECT_THAT(complaint({"file", "--jobs"}), HasSubstr("missing"));
    EXPECT_THAT(complaint({}), HasSubstr("no input file"));
    EXPECT_THAT(complaint({"one", "two"}), HasSubstr("expected one file"));
}

TEST(GuardedMain, TurnsExceptionsIntoStatuses) {
    EXPECT_EQ(guarded_main("tool", []() -> int { throw UsageError("on purpose"); }), exit_status::bad_usage);
    EXPECT_EQ(guarded_main("tool", []() -> int { throw InputError("on purpose"); }), exit_status::bad_input);
    EXPECT_EQ(guarded_main("tool", []() -> int { throw std::logic_error("on purpose"); }), exit_status::internal_error);
}

}  // namespace cminus
