#include <gmock/gmock.h>

#include "support/text.hpp"
#include "tm/loader.hpp"
#include "tm/writer.hpp"

namespace cminus::tm {
namespace {

using testing::HasSubstr;

Instruction last_instruction(const std::string& text) {
    const Loaded loaded = load(text);
    EXPECT_EQ(describe(loaded.errors, "p"), "");
    return loaded.program.code.empty() ? Instruction{} : loaded.program.code.back();
}

std::string load_report(const std::string& text) { return describe(load(text).errors, "p"); }

Program program_with_everything(const std::string& awkward) {
    Program program{.machine = {true, 64}};
    program.code = {
        {Opcode::LDC, 1, 0, 0, INT64_MIN}, {Opcode::ADD, 1, 2, 3}, {Opcode::LDA, 7, 7, 0, -2}, {Opcode::HALT, 1}};
    program.annotations = {{.source_line = 3, .heading = {awkward, "! tm-format 9"}, .comment = awkward},
                           {.source_line = 3, .transfer = Transfer::returns, .comment = "- 1"},
                           {.transfer = Transfer::tail_call},
                           {.source_line = 9, .fault = FaultKind::subscript}};
    program.data_words = 5000;
    program.data = {{-300, std::vector<Word>(300, -12345)}, {1, {INT64_MAX}}};
    program.strings = {"", awkward, std::string(300, ' '), ""};
    program.imports = {{awkward, Scalar::string, {{Scalar::character, true}, {Scalar::real}}}, {"f", {}, {}}};
    program.source_name = awkward;
    program.stack = {6, true, 40};
    program.functions = {
        {awkward,
         1,
         4,
         {{"a", Scalar::boolean, {0, 3}, true, false, 5, -2, 3, 9}, {.name = "gone", .optimised_away = true}}}};
    program.globals = {{.name = awkward, .offset = 17}};
    return program;
}

}  // namespace

TEST(Loader, ReadsWhatTheBookReads) {
    const Instruction load_word{Opcode::LD, 1, 2, 0, 10};
    EXPECT_EQ(last_instruction("0: LD 1,10(2)"), load_word);
    EXPECT_EQ(last_instruction("+0 :LD 1 , 5 - -3 + 2 ,2 remark"), load_word);
    EXPECT_EQ(last_instruction("0: LD 1,4294967306(2"), load_word);
    EXPECT_EQ(last_instruction("0: HALT 0,0,0\n0: LD 1,10(2) - 1"), load_word);
    EXPECT_EQ(last_instruction("0: ADD 1,2,3 - 1").t, 2);
    EXPECT_EQ(last_instruction("0: ADD 1,2,3\t- 1").t, 3);
}

TEST(Loader, ReadsMoreThanTheBook) {
    EXPECT_EQ(last_instruction("\xEF\xBB\xBF\t0:\tout\t1,\xC2\xA0 0,0\r\n").opcode, Opcode::OUT);
    EXPECT_EQ(last_instruction("0: OUT 1,0,0\n1: halt   the end").opcode, Opcode::HALT);
}

TEST(Loader, NamesEachMistakeAsTheBookDoes) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"x: HALT", "Bad location"},
        {"-1: HALT", "Bad location"},
        {"2000000000: HALT", "Location too large"},
        {"0 HALT", "Missing colon"},
        {"0:", "Missing opcode"},
        {"0: JMP 1,0(7)", "Illegal opcode"},
        {"0: MOD 1,2,3", "Illegal opcode"},
        {"0: ADD 8,0,0", "Bad first register"},
        {"0: ADD 1 2 3", "Missing comma"},
        {"0: ADD 1,x,3", "Bad second register"},
        {"0: ADD 1,2,-1", "Bad third register"},
        {"0: LD 1,(2)", "Bad displacement"},
        {"0: LD 1,2", "Missing LParen"},
    };
    for (const auto& [text, title] : cases) {
        const Loaded loaded = load(text);
        ASSERT_EQ(loaded.errors.size(), 1U) << text;
        EXPECT_EQ(loaded.errors[0].title, title) << text;
    }
}

TEST(Loader, PointsAtTheMistake) {
    EXPECT_EQ(
        load_report("*\n0: SUBB 1,2,3"),
        "p:2:4: error: illegal opcode: there is no instruction 'SUBB'; did you mean 'SUB'?\n0: SUBB 1,2,3\n   ^\n");
}

TEST(Loader, RefusesANewerFormatAndSaysNothingElse) {
    const Loaded loaded = load("*! tm-format 3 anything\n0: NEW 1,2,3\n");
    ASSERT_EQ(loaded.errors.size(), 1U);
    EXPECT_THAT(loaded.errors[0].explanation, HasSubstr("format version 3"));
}

TEST(Loader, NewerDirectivesNeedTheNewerVersion) {
    for (const std::string rest : {" extended 64 double\n", " extended 32\n*! import getarray int int[] from sysy\n",
                                   " classic\n*! memory 300000000\n"}) {
        const Loaded loaded = load("*! tm-format 2" + rest + "0: HALT\n");
        ASSERT_TRUE(loaded.errors.empty()) << rest;
        EXPECT_THAT(write(loaded.program), HasSubstr("*! tm-format 2" + rest));
        EXPECT_THAT(load_report("*! tm-format 1" + rest + "0: HALT\n"), HasSubstr("needs format version 2"));
    }
    EXPECT_THAT(write(load("*! tm-format 2 extended 64\n0: HALT\n").program),
                HasSubstr("*! tm-format 1 extended 64\n"));
    EXPECT_FALSE(load("*! tm-format 2 extended 32 double\n0: HALT\n").errors.empty());
    EXPECT_FALSE(load("*! tm-format 2 extended 64\n*! import getint int from sysy\n0: HALT\n").errors.empty());
}

TEST(Loader, TakesNoOrdinaryCommentForADirective) {
    const Loaded loaded = load("*! memory 99\n* tm-format 7\n0: HALT\n*! tm-format 7\n*! faults zero 0\n");
    EXPECT_TRUE(loaded.errors.empty());
    EXPECT_EQ(loaded.program.data_words, 0);
    EXPECT_FALSE(loaded.program.annotations[0].fault);
    EXPECT_EQ(load_report("*! tm-format 1 classic\n*! look here\n0: HALT"), "");
}

TEST(Loader, ChecksEveryDirective) {
    for (const std::string directive :
         {"memory 999999999999", "stack 8 down 1", "data -1 1 2", "data 0 4294967296", "string 5 \"x\"", "string 1 \"x",
          R"(string 1 "\xZZ")", "import f int int[]", "function f 0 2", "local x int at 0", "global x int at 0(9)",
          "lines 1:1", "calls 1", "faults zero -1", "faults odd 0", "source", "memory 1 2"}) {
        EXPECT_THAT(load_report("*! tm-format 1 classic\n*! " + directive + "\n0: HALT"),
                    HasSubstr("p:2:1: error: bad directive"))
            << directive;
    }
}

TEST(Writer, KeepsEverythingThroughTheLoader) {
    std::string awkward = "+ \"a\"  \\ \t\r\n0: OUT 0,0,0\n" + std::string(250, 'x');
    for (int byte = 0; byte < 256; ++byte) awkward += static_cast<char>(byte);
    const Program program = program_with_everything(awkward);
    const std::string text = write(program);
    for (const std::string_view line : split_lines(text)) {
        EXPECT_LE(line.size(), 118U);
        EXPECT_EQ(line.find_first_of(std::string_view("\t\r\0", 3)), std::string_view::npos);
    }

    const Loaded loaded = load(text);
    ASSERT_EQ(describe(loaded.errors, "p"), "");
    const Program& copy = loaded.program;
    EXPECT_EQ(write(copy), text);
    EXPECT_EQ(copy.machine, program.machine);
    EXPECT_EQ(copy.code, program.code);
    EXPECT_EQ(copy.strings, program.strings);
    EXPECT_EQ(copy.imports, program.imports);
    EXPECT_EQ(copy.source_name, awkward);
    EXPECT_EQ(copy.data[0].words, program.data[0].words);
    EXPECT_EQ(copy.functions[0].variables[0].dimensions, program.functions[0].variables[0].dimensions);
    for (std::size_t address = 0; address < program.code.size(); ++address) {
        EXPECT_EQ(copy.annotations[address].source_line, program.annotations[address].source_line);
        EXPECT_EQ(copy.annotations[address].transfer, program.annotations[address].transfer);
        EXPECT_EQ(copy.annotations[address].fault, program.annotations[address].fault);
    }
}

TEST(Writer, WarnsOfWhatTheBooksSimulatorCannotHold) {
    EXPECT_THAT(write({.code = std::vector<Instruction>(1025)}), HasSubstr("needs 1025 words of code memory"));
    EXPECT_THAT(write({.data_words = 2000}), HasSubstr("needs 2000 words of data memory"));
    EXPECT_EQ(write({.code = {{}}, .data_words = 1024}),
              "*! tm-format 1 classic\n*! memory 1024\n   0:  HALT  0,0,0\n");
}

}  // namespace cminus::tm
