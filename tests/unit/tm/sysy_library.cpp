#include <gmock/gmock.h>

#include <cmath>

#include "runtime/sysy.hpp"
#include "support/options.hpp"
#include "tm/run_options.hpp"

namespace cminus::tm {

using testing::ElementsAre;

class SysyLibrary : public testing::Test {
protected:
    void give(const std::string& input) { host.emplace(RunOptions{}, input); }

    Word call(std::string_view name, const std::vector<Word>& arguments = {}) {
        host->bind({true}, {""}, {sysy_import(name).value()});
        return host->call(0, arguments, std::span(memory));
    }

    std::string fault_of(std::string_view name, const std::vector<Word>& arguments = {}) {
        try {
            call(name, arguments);
        } catch (const Fault& fault) {
            return fault.message;
        }
        return "no fault";
    }

    std::optional<Host> host;
    std::vector<std::int32_t> memory{0, 0, 0, 0};
};

TEST_F(SysyLibrary, AnIntegerEndsWhereScanfEndsIt) {
    give(" 12+3-4;\n007 4294967297");
    for (const Word expected : {12, 3, -4}) EXPECT_EQ(call("getint"), expected);
    EXPECT_EQ(call("getch"), ';');
    EXPECT_EQ(call("getch"), '\n');
    EXPECT_EQ(call("getint"), 7);
    EXPECT_EQ(call("getint"), 1);
    EXPECT_EQ(call("getch"), -1);
}

TEST_F(SysyLibrary, FloatsAreDecimalOrHexadecimal) {
    give("0x1.8p+1 -.5e1+2. 0X.AP-3\n1e-50 -Inf nan 7,");
    for (const float expected : {3.0F, -5.0F, 2.0F, 0.078125F, 0.0F, -HUGE_VALF}) {
        EXPECT_EQ(to_float(call("getfloat")), expected);
    }
    EXPECT_TRUE(std::isnan(to_float(call("getfloat"))));
    EXPECT_EQ(to_float(call("getfloat")), 7);
    EXPECT_EQ(call("getch"), ',');
}

TEST_F(SysyLibrary, MissingInputIsAFault) {
    give("-x .");
    EXPECT_EQ(fault_of("getint"), "expected an integer, but the input is '-x'");
    EXPECT_EQ(fault_of("getfloat"), "expected a number, but the input is '.'");
    EXPECT_EQ(fault_of("getint"), "expected an integer, but the input has ended");
}

TEST_F(SysyLibrary, ReadsAndWritesArrays) {
    give("2 5 -6 1 0.75 -3");
    EXPECT_EQ(call("getarray", {1, unknown_size}), 2);
    EXPECT_EQ(call("getfarray", {3, 1}), 1);
    EXPECT_EQ(call("getarray", {0, 1}), -3);
    EXPECT_THAT(memory, ElementsAre(0, 5, -6, from_float(0.75F)));
    call("putarray", {3, 0, 3});
    call("putfarray", {1, 3, unknown_size});
    call("putarray", {0, 0, 0});
    call("putfloat", {0});
    call("putch", {256 + '!'});
    call("putint", {INT32_MIN});
    EXPECT_EQ(host->output(), "3: 0 5 -6\n1: 0x1.8p-1\n0:\n0x0p+0!-2147483648");
}

TEST_F(SysyLibrary, StaysInsideTheArrayAndDataMemory) {
    give("3 1 2 3");
    EXPECT_THAT(fault_of("getarray", {2, unknown_size}), testing::HasSubstr("3 items are more"));
    EXPECT_THAT(fault_of("putarray", {2, 0, 1}), testing::HasSubstr("2 items are more"));
    EXPECT_THAT(fault_of("putarray", {1, -1, unknown_size}), testing::HasSubstr("outside data memory"));
    EXPECT_THAT(fault_of("putarray", {1, 5, unknown_size}), testing::HasSubstr("outside data memory"));
    EXPECT_THAT(memory, ElementsAre(0, 0, 0, 0));
    EXPECT_EQ(host->output(), "");
}

TEST_F(SysyLibrary, TimersAddUpByTheirLines) {
    give("");
    host->bind({true}, {""}, {sysy_import("_sysy_starttime").value(), sysy_import("_sysy_stoptime").value()});
    EXPECT_EQ(host->timer_report(), "");
    for (int turn = 0; turn < 2; ++turn) {
        host->call(0, std::vector<Word>{12}, {});
        host->call(1, std::vector<Word>{30}, {});
    }
    const std::string time = "[0-9]+H-[0-9]+M-[0-9]+S-[0-9]+us\n";
    EXPECT_THAT(host->timer_report(), testing::MatchesRegex("Timer@0012-0030: " + time + "TOTAL: " + time));
}

TEST_F(SysyLibrary, AnImportOfAnotherTypeIsRefused) {
    give("");
    EXPECT_THROW(host->bind({true}, {""}, {{"putarray", {}, {}, Library::sysy}}), InputError);
    EXPECT_FALSE(sysy_import("system"));
}

}  // namespace cminus::tm
