#include <gmock/gmock.h>

#include "support/files.hpp"
#include "support/options.hpp"
#include "tm/run_options.hpp"

namespace cminus::tm {

using testing::ElementsAre;

class CCalls : public testing::Test {
protected:
    static constexpr Scalar integer = Scalar::integer, boolean = Scalar::boolean, character = Scalar::character,
                            string = Scalar::string;
    static constexpr Word word_text = 1, number_text = 2;

    Word call(const Import& import, const std::vector<Word>& arguments) {
        host.emplace(options, " x");
        host->bind(machine, {"", "word", "4294967297"}, {import});
        return host->call(0, arguments, std::span(memory));
    }

    RunOptions options;
    Machine machine{true, 64};
    std::optional<Host> host;
    std::vector<Word> memory{'a', 'B', 'c', 0, 0, 0};
};

TEST_F(CCalls, HarmlessOnesHaveTheirTrueSignatures) {
    EXPECT_EQ(call({"atoi", integer, {{string}}}, {number_text}), 1);
    EXPECT_EQ(call({"atol", integer, {{string}}}, {number_text}), 4294967297);
    EXPECT_EQ(call({"abs", integer, {{integer}}}, {-4294967299}), 3);
    EXPECT_EQ(call({"labs", integer, {{integer}}}, {-4294967299}), 4294967299);
    EXPECT_LT(call({"strcmp", integer, {{string}, {string}}}, {number_text, word_text}), 0);
    EXPECT_EQ(call({"getchar", character, {}}, {}), ' ');
    EXPECT_EQ(call({"strlen", boolean, {{string}}}, {word_text}), 1);
    EXPECT_THROW(call({"exit", {}, {{integer}}}, {3}), ExitRequest);
}

TEST_F(CCalls, NoDeclarationMakesThemHarmful) {
    EXPECT_THROW(call({"puts", {}, {{integer}}}, {123456}), Fault);
    EXPECT_THROW(call({"strlen", integer, {{character, true}}}, {4, 3}), Fault);
    EXPECT_THROW(call({"strlen", integer, {{character, true}}}, {0, unknown_size}), Fault);
    EXPECT_EQ(call({"strlen", integer, {{character, true}}}, {0, 2}), 2);
    EXPECT_EQ(call({"strcmp", integer, {}}, {}), 0);
    EXPECT_GT(call({"time", integer, {{integer}}}, {123456}), 0);
    call({"puts", {}, {{string}, {integer}}}, {word_text, 7});
    EXPECT_EQ(host->output(), "word\n");
}

TEST_F(CCalls, RandomNumbersAreThoseOfGlibc) {
    EXPECT_EQ(call({"rand", integer, {}}, {}), 1804289383);
    host->bind(machine, {""}, {{"srand", {}, {{integer}}}, {"rand", integer, {}}});
    host->call(0, std::vector<Word>{42}, std::span(memory));
    EXPECT_EQ(host->call(1, {}, std::span(memory)), 71876166);
    EXPECT_EQ(host->call(1, {}, std::span(memory)), 708592740);
}

TEST_F(CCalls, OthersNeedALibrary) {
    EXPECT_THAT([&] { call({"getpid", integer, {}}, {}); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr("--link")));
}

#ifdef SAMPLE_LIBRARY

class LinkedCalls : public CCalls {
protected:
    LinkedCalls() { options.libraries = {SAMPLE_LIBRARY}; }
};

TEST_F(LinkedCalls, PassScalars) {
    const Import weigh{"weigh", integer, {{}, {}, {}, {}, {}, {}, {character}, {boolean}}};
    EXPECT_EQ(call(weigh, {Word{1} << 40, 1, 1, 1, 1, -1, 'A', 1}), (Word{1} << 40) + 8 + 455 + 8);
    EXPECT_EQ(call({"is_longer", boolean, {{string}, {integer}}}, {word_text, 3}), 1);
    EXPECT_EQ(call({"is_longer", boolean, {{string}, {integer}}}, {word_text, 4}), 0);
    EXPECT_EQ(call({"last_letter", character, {{string}}}, {word_text}), 'd');
}

TEST_F(LinkedCalls, PassFloatsOfTheMachinesWidth) {
    constexpr Scalar real = Scalar::real;
    EXPECT_EQ(call({"third_of_float", real, {{real}}}, {from_real(1, 32)}), from_float(1.0F / 3));
    machine.real_bits = 64;
    memory = {from_real(0.1, 64), from_real(1e300, 64)};
    EXPECT_EQ(call({"scale_doubles", real, {{real, true}, {real}}}, {0, 2, from_real(3, 64)}), from_real(1.0 / 3, 64));
    EXPECT_THAT(memory, ElementsAre(from_real(0.1 * 3, 64), from_real(1e300 * 3, 64)));
}

TEST_F(LinkedCalls, GiveBackStrings) {
    EXPECT_EQ(call({"same_text", string, {{string}}}, {word_text}), word_text);
    const Word address = call({"greeting", string, {}}, {});
    EXPECT_EQ(host->string_at(address), "hello");
    EXPECT_EQ(host->call(0, {}, std::span(memory)), address);
}

TEST_F(LinkedCalls, PassArraysByReference) {
    call({"capitalise", {}, {{character, true}, {boolean, true}}}, {0, 3, 3, 3});
    EXPECT_THAT(memory, ElementsAre('A', 'B', 'C', 1, 0, 1));
    call({"add_one", {}, {{integer, true}, {integer}}}, {3, 3, 2});
    EXPECT_THAT(memory, ElementsAre('A', 'B', 'C', 2, 1, 1));
    call({"swap_texts", {}, {{string, true}}}, {3, 2});
    EXPECT_THAT(memory, ElementsAre('A', 'B', 'C', 1, 2, 1));
}

TEST_F(LinkedCalls, ReachOnlyWhatTheLibraryItselfDefines) {
    EXPECT_THROW(call({"getpid", integer, {}}, {}), InputError);
    options.libraries = {"./absent.so"};
    EXPECT_THROW(call({"greeting", string, {}}, {}), FileError);
}

#endif

}  // namespace cminus::tm
