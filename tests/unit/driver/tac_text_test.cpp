#include <gmock/gmock.h>

#include "ir/three_address/print.hpp"
#include "tests/unit/driver/samples.hpp"

namespace cminus {
namespace {

using testing::HasSubstr;

TEST(TacText, EveryFormPrintsAsItWasRead) { EXPECT_EQ(to_text(print(parsed(every_form))), every_form); }

TEST(TacText, NewerFormsNeedTheNewerVersion) {
    for (const std::string_view text : forms_of_version_2) {
        EXPECT_EQ(to_text(print(parsed(text))), text);
        EXPECT_THAT(refusal_of("tac 1" + std::string(text.substr(5))), HasSubstr("needs format version 2"));
    }
    EXPECT_THAT(refusal_of(with_main("return", "tac", "global a[300000000]")), HasSubstr("needs format version 2"));
    EXPECT_THAT(to_text(print(parsed("tac 2" + with_main("return").substr(5)))), testing::StartsWith("tac 1\n"));
}

TEST(TacText, MayBeWrittenLoosely) {
    const AnyIr ir =
        parsed("; about\n\ntac 1 ; form\nglobal a[3]\nfunction main(){\n\te:\nx=load a[1+1]@7\nreturn ; x\n}");
    EXPECT_EQ(to_text(print(ir)), R"(tac 1
entry main
global a[3]: integer[3]

function main() {
e:
    x = load a[1 + 1]                                   @7:1
    return
}
)");
}

TEST(TacText, AwkwardNamesSurvive) {
    const std::vector<std::string> names{"x",        "x",        "x.1",   "x.1", "g", "jump", "return", "slot",
                                         "variable", "function", "a b-c", "",    "9", "inf",  "add",    "x."};
    auto module = get<tac::Module>(parsed(with_main("return", "tac", "global g")).module);
    module.functions.add(module.functions[module.entry]);
    tac::Function& function = module.functions[module.entry];
    tac::Operand last = tac::Integer{1};
    for (const std::string& name : names) {
        const BlockId from = function.order.back(), next = function.add_block(name);
        const ValueId value = function.add_value(name, tac::Type::i32);
        function[from].instructions.push_back({value, tac::Copy{std::exchange(last, value)}});
        function[from].terminator = tac::Jump{next};
    }
    const std::string text = to_text(print(module));
    EXPECT_THAT(text, HasSubstr("g.1 = x.3\n"));
    EXPECT_THAT(text, HasSubstr("function main.1()"));
    const AnyIr again = parsed(text);
    EXPECT_EQ(get<tac::Module>(again.module).functions[module.entry].values.size(), names.size());
    EXPECT_EQ(to_text(print(again)), text);
}

TEST(TacText, IsToldFromSourcePrograms) {
    EXPECT_TRUE(tac::looks_like_tac("; after fold\n\nssa 1\n"));
    EXPECT_FALSE(tac::looks_like_tac("tac: integer = 1;"));
    EXPECT_FALSE(tac::looks_like_tac("; \n"));
}

TEST(TacText, MistakesAreReportedWhereTheyAre) {
    const std::pair<std::string, std::string> cases[] = {
        {"", "1:1: expected 'tac 1' or 'ssa 1', but the file is empty"},
        {"tac 3", "1:1: format version 3 is newer than this compiler, which reads up to version 2"},
        {"tac 1", "1:1: 'main' is not a function of this module"},
        {"tac 1\nfunction main() {\ne:\nreturn", "4:1: the file ends before this function's '}'"},
        {"tac 1\nfunction main() {\n  return\n}", "3:3: expected a label, such as 'entry:', not 'return'"},
        {"tac 1\nglobal a = b", "2:1: an initial value must be a constant"},
        {"tac 2\nglobal a[9] = [4] = 1, [4] = 2", "2:1: the offsets of initial values must rise"},
        {"tac 2\nglobal a[9] = [9223372036854775807] = 1", "2:1: a global has more initial values than words"},
        {"tac 2\nglobal a = 0.5\nmachine extended 64 f64", "3:1: the width of floats must be named before"},
        {"tac 1\nglobal a\nglobal a", "3:1: 'a' is declared twice"},
        {"tac 1\nstring \"a\\q\"", "2:10: expected one of the escapes"},
        {"tac 1\nstring \"a", "2:10: expected '\"' at the end of the line"},
        {with_main("x = sum 1, 2"), "5:5: expected an instruction, not 'sum'"},
        {with_main("x = add 1"), "5:10: expected ',' at the end of the line"},
        {with_main("x = 99999999999999999999"), "5:5: this number is out of range"},
        {with_main("x = 1 2"), "5:7: expected the end of the line, not '2'"},
        {with_main("x = 1"), "6:1: expected 'jump', 'branch', 'return' or 'exit' to end the block"},
        {with_main("return\nreturn"), "6:1: expected a label or '}'"},
        {with_main("return\nentry:\nreturn"), "6:1: 'entry' is already a label"},
        {with_main("call f()"), "5:1: 'f' is not a function of this module"},
        {with_main("call_import f()"), "5:1: 'f' is not imported"},
        {with_main("x = phi entry: 1"), "5:1: a phi belongs in 'ssa'"},
        {with_main("y = 1\nx = phi entry: 1", "ssa"), "6:1: a phi must come before"},
        {with_main("g = 1", "tac", "global g"), "5:1: 'g' is a global or a slot"},
        {with_main("x: i32 = 1\nx: ptr = 1"), "6:1: 'x' has been given another type"},
        {with_main("return") + "function main() {", "7:1: 'main' is defined twice"},
    };
    for (const auto& [text, message] : cases) EXPECT_THAT(refusal_of(text), testing::StartsWith(message)) << text;
}

TEST(TacText, DamagedTextIsRefusedOrValid) {
    for (std::size_t cut = 0; cut < every_form.size(); ++cut) {
        for (const std::string& text :
             {std::string(every_form.substr(0, cut)), std::string(every_form).erase(cut, 1)}) {
            if (refusal_of(text) != "accepted") continue;
            EXPECT_THAT(verify(parsed(text)), testing::IsEmpty());
            const std::string printed = to_text(print(parsed(text)));
            EXPECT_EQ(to_text(print(parsed(printed))), printed);
        }
    }
}

}  // namespace
}  // namespace cminus
