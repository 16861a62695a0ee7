#include "ir/json/json.hpp"

#include <gmock/gmock.h>

#include "driver/read_ir.hpp"
#include "tests/unit/driver/samples.hpp"

namespace cminus {
namespace {

using testing::HasSubstr;

std::string json_main(const std::string& instruction, const std::string& terminator = R"({"op": "return"})") {
    return R"({"ir": "tac", "version": 1, "functions": [{"name": "main", "blocks": [{"name": "b", "instructions": [)" +
           instruction + R"(], "terminator": )" + terminator + "}]}]}";
}

AnyIr read_back(const std::string& text) { return *read_ir({"test.json", text}); }

TEST(Json, ReadsBackEveryForm) {
    const std::string text = json::write(parsed(every_form));
    EXPECT_TRUE(json::looks_like_json(text));
    EXPECT_EQ(to_text(print(read_back(text))), every_form);
}

TEST(Json, ReadsBackTheFormsOfVersion2) {
    for (const std::string_view form : forms_of_version_2) {
        const std::string text = json::write(parsed(form));
        EXPECT_THAT(text, HasSubstr(R"("version":2)"));
        EXPECT_EQ(to_text(print(read_back(text))), form);
    }
}

TEST(Json, NeedsOnlyWhatMatters) {
    const AnyIr ir = read_back(json_main(R"({"op": "add", "dest": "x", "args": [1, 2], "mine": [true]})"));
    EXPECT_EQ(to_text(print(ir)), "tac 1\nentry main\n\nfunction main() {\nb:\n    x = add 1, 2\n    return\n}\n");
}

TEST(Json, SaysWhatIsWrongAndWhere) {
    const std::string item = ".functions[0].blocks[0].instructions[0]";
    const std::pair<std::string, std::string> cases[] = {
        {"", "not JSON"},
        {R"({"ir": "tac", "version": 1e999})", "not JSON"},
        {"[]", "0: expected an object"},
        {std::string(100'000, '['), "nests deeper"},
        {R"({"ir": "ast", "version": 1})", "'ast' cannot be read back"},
        {R"({"ir": "ssa", "version": 3})", "format version 3 is newer"},
        {R"({"ir": "ssa", "version": 1, "strings": ["\u0100"]})", ".strings[0]: a string holds bytes"},
        {R"({"ir": "ssa", "version": 1, "functions": 3})", ".functions: expected an array"},
        {json_main("{}"), item + ": 'op' is missing"},
        {json_main(R"({"op": "pow"})"), item + ": there is no instruction 'pow'"},
        {json_main(R"({"op": "add", "args": [1]})"), item + ": expected 2 in 'args', not 1"},
        {json_main(R"({"op": "copy", "args": [1.5]})"), item + ".args[0]: expected an integer"},
        {json_main(R"({"op": "copy", "args": [9223372036854775808]})"), "out of range"},
        {json_main(R"({"op": "copy", "args": [{"real": 1e300}]})"), "expected a finite float"},
        {json_main(R"({"op": "read", "format": "hex"})"), item + ".format: expected one of integer,"},
        {json_main(R"({"op": "call", "callee": "f"})"), item + ": 'f' is not a function"},
        {json_main(R"({"op": "check_lower", "args": ["x"]})"), "block b, instruction 1: 'x' may be read before"},
        {json_main("", R"({"op": "jump"})"), ".terminator: expected 1 in 'labels', not 0"},
    };
    for (const auto& each : cases) {
        const auto read_and_verify = [&] {
            AnyIr ir = *json::read(each.first, {}).ir;
            admit(ir, false);
        };
        EXPECT_THAT(refusal_from(read_and_verify), HasSubstr(each.second));
    }
}

}  // namespace
}  // namespace cminus
