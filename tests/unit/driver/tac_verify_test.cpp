#include <gmock/gmock.h>

#include <functional>

#include "ir/three_address/verify.hpp"
#include "tests/unit/driver/samples.hpp"

namespace cminus {
namespace {

using testing::HasSubstr;

struct Broken {
    std::string text, message;
};

void expect_refusals(std::initializer_list<Broken> cases) {
    for (const auto& [text, message] : cases) EXPECT_THAT(refusal_of(text), HasSubstr(message)) << text;
}

std::string extended_main(std::string_view body) {
    return "tac 1\nmachine extended 32\nglobal a[2]\nimport c(integer, real)\nfunction f(p: ptr) {\ne:\nreturn\n}\n"
           "function main() {\ne:\n" +
           std::string(body) + "\nreturn\n}";
}

TEST(TacVerifier, ChecksDeclarations) {
    expect_refusals({
        {with_main("return", "tac", "machine extended 16"), "a word has 32 bits"},
        {with_main("return", "tac", "global a[0]"), "2:1: a global or a slot must have at least one word"},
        {with_main("return", "tac", "global a[9223372036854775807]"), "larger than the machine's memory"},
        {with_main("return", "tac", "global a: integer[-1]"), "dimensions are out of range"},
        {with_main("return", "tac", "global a = 1, 2"), "more initial values than words"},
        {with_main("return", "tac", "global a\nglobal b = a"), "3:1: an initial value is no constant"},
        {with_main("return", "tac", "import puts(string)"), "need the extended machine"},
        {"tac 1\nfunction main(x) {\ne:\nreturn\n}", "2:1: the entry function takes no parameters"},
        {with_main("return", "tac", "machine extended 32\nentry main status"), "an exit status must be an integer"},
        {with_main("return", "tac", "function f(x, x) {\ne:\nreturn\n}"), "'x' is a parameter twice"},
        {with_main("return", "tac", "function f(p: ptr): ptr {\ne:\nreturn p\n}"), "cannot return a ptr"},
        {with_main("return", "tac", "function f(): i32 {\ne:\nreturn\n}"), "4:1: the function must return a value"},
    });
}

TEST(TacVerifier, ChecksWhatVersion2Added) {
    const auto module = [](const std::string& declarations, const std::string& body = "return") {
        return "tac 2" + with_main(body, "tac", declarations).substr(5);
    };
    expect_refusals({
        {module("machine extended 32 f64"), "a float has 32 bits, or 64 if a word has"},
        {module("machine extended 64", "x: f64 = convert 1\nreturn"), "the width that the machine names"},
        {module("machine extended 64 f64", "x: f32 = convert 1\nreturn"), "the width that the machine names"},
        {module("global a[9] = [9] = 1"), "more initial values than words"},
        {module("machine extended 32\nimport getint() from sysy"), "not of that type"},
        {module("machine extended 32\nimport system(string) from sysy"), "no such function"},
        {module("machine extended 64\nimport getint(): integer from sysy"), "needs 32-bit words"},
    });
}

TEST(TacVerifier, KeepsToTheMachine) {
    expect_refusals({
        {with_main("x = 2147483648\nreturn"), "5:1: a constant does not fit"},
        {with_main("x: i64 = 1\nreturn"), "the size of the machine's word"},
        {with_main("x: f32 = convert 1\nreturn"), "f32 needs the extended machine"},
        {with_main("x = lt 1.0, 2.0\nreturn"), "floats and strings need the extended machine"},
        {with_main("write integer 1\nreturn"), "needs the extended machine"},
        {with_main("x = argument_count()\nreturn"), "needs the extended machine"},
        {with_main("return", "tac", "machine extended 32\nimport c(integer[])"),
         "only the 64-bit machine passes arrays"},
        {extended_main("x = load a[0 + 4294967296]"), "a constant does not fit"},
    });
}

TEST(TacVerifier, ChecksTypes) {
    expect_refusals({
        {extended_main("x = 1.0"), "'x' is i32 where f32 is needed"},
        {extended_main("x = add 1, 1.0"), "an operand is f32 where i32 is needed"},
        {extended_main("x: f32 = rem 1.0, 1.0"), "floats have no remainder"},
        {extended_main("x: ptr = sub a, 1"), "a ptr can only be added to"},
        {extended_main("x: ptr = add a, a"), "is ptr where i32 is needed"},
        {extended_main("x = lt a, a"), "is ptr where i32 is needed"},
        {extended_main("x = convert 1"), "'x' is i32 where f32 is needed"},
        {extended_main("x = load 1[0]"), "is i32 where ptr is needed"},
        {extended_main("x: ptr = load a[0]"), "a ptr is never in memory"},
        {extended_main("store a[0], a"), "a ptr is never in memory"},
        {extended_main("check_upper 1, 2.0"), "is f32 where i32 is needed"},
        {extended_main("call f()"), "the call has 0 arguments, not 1"},
        {extended_main("call f(1)"), "is i32 where ptr is needed"},
        {extended_main("x = call f(a)"), "'x' is set by an instruction that gives no value"},
        {extended_main("call_import c(1)"), "the call has 1 arguments, not 2"},
        {extended_main("add 1, 2"), "needs a result"},
        {extended_main("x = read string"), "can be read"},
        {extended_main("write real 1"), "is i32 where f32 is needed"},
        {extended_main("branch lt 1.0, 2.0 -> b, c\nb:\nexit\nc:"), "is f32 where i32 is needed"},
        {extended_main("return 1\nb:"), "no result to return"},
    });
}

TEST(TacVerifier, ChecksControlFlow) {
    expect_refusals({
        {with_main("jump nowhere"), "5:1: no such block"},
        {with_main("jump entry"), "nothing may jump to the entry block"},
        {with_main("branch lt 1, 2 -> a, a\na:\nreturn"), "two targets must differ"},
        {"tac 2\nmachine extended 32\nexport f()\nfunction export.f() {\ne:\nreturn\n}\n"
         "function main() {\ne:\ncall export.f()\nreturn\n}",
         "only C may call the wrapper"},
    });
}

TEST(TacVerifier, WantsAnAssignmentOnEveryPath) {
    const std::string diamond = "branch lt 1, 2 -> a, b\na:\nx = 1\njump c\nb:\n";
    const std::string join = "jump c\nc:\nwrite line x\nreturn";
    EXPECT_EQ(refusal_of(with_main(diamond + "x = 2\n" + join)), "accepted");
    EXPECT_EQ(refusal_of(with_main("return\nstranded:\nwrite line x\nreturn")), "accepted");
    expect_refusals({
        {with_main(diamond + join), "12:1: 'x' may be read before it is assigned"},
        {with_main("x = add x, 1\nreturn"), "5:1: 'x' may be read before"},
        {with_main("jump loop\nloop:\nwrite line x\nx = 1\njump loop"), "7:1: 'x' may be read before"},
    });
}

TEST(SsaVerifier, ChecksDefinitionsAndPhis) {
    const auto joined = [](const std::string& rest) {
        return with_main("branch lt 1, 2 -> a, b\na:\nx = 1\njump b\nb:\n" + rest + "\nreturn", "ssa");
    };
    EXPECT_EQ(refusal_of(joined("y = phi a: x, entry: 0")), "accepted");
    expect_refusals({
        {joined("x = 2"), "10:1: 'x' is defined twice"},
        {joined("write line z"), "'z' is never defined"},
        {joined("write line x"), "'x' is used where its definition does not dominate"},
        {joined("y = add y, 1"), "does not dominate"},
        {joined("y = phi entry: x, a: x"), "does not dominate"},
        {joined("y = phi a: x"), "'y' needs one input for each predecessor"},
        {joined("y = phi a: x, a: x"), "one input for each predecessor"},
        {joined("y = phi a: x, entry: 0, b: 0"), "one input for each predecessor"},
        {joined("y: ptr = phi a: x, entry: 0"), "'x' is i32 where ptr is needed"},
        {joined("return\nstranded:"), "this block cannot be reached"},
        {with_main("y = phi entry: 0\nreturn", "ssa"), "the entry block cannot have a phi"},
    });
}

TEST(SsaVerifier, SurvivesIdsThatNameNothing) {
    using Module = ssa::Module;
    const auto main_of = [](Module& module) -> ssa::Function& { return module.functions[module.entry]; };
    const auto with = [&](const tac::Operation& operation) {
        return [&main_of, operation](Module& module) {
            main_of(module)[BlockId(0)].instructions.push_back({{}, operation});
        };
    };
    const std::pair<std::function<void(Module&)>, std::string> cases[] = {
        {[](Module& module) { module.entry = {}; }, "no entry function"},
        {[](Module& module) { module.strings.clear(); }, "the first string"},
        {[](Module& module) { module.strings.emplace_back("unused"); }, "a string is listed twice"},
        {[&](Module& module) { main_of(module).order.clear(); }, "in function main: a function needs a block"},
        {[&](Module& module) { main_of(module).order.emplace_back(1); }, "missing or repeated block"},
        {[&](Module& module) { main_of(module).order.pop_back(); }, "block done, instruction 4: no such block"},
        {[&](Module& module) { main_of(module).parameters.emplace_back(); }, "no such value"},
        {[&](Module& module) { main_of(module).integer = tac::Type::i32; }, "not the machine's words"},
        {[&](Module& module) { main_of(module).variables.push_back({.home = tac::Integer{}}); }, "a variable's home"},
        {with(tac::Copy{ValueId(99)}), "no such value"},
        {with(tac::Copy{SlotId(0)}), "no such slot"},
        {with(tac::Copy{GlobalId(99)}), "no such global"},
        {with(tac::Copy{StringId(99)}), "no such string"},
        {with(tac::Call{FunctionId(99)}), "no such function"},
        {with(tac::CallImport{ImportId(99)}), "no such import"},
    };
    for (const auto& [damage, message] : cases) {
        Module module = get<Module>(parsed(every_form).module);
        damage(module);
        EXPECT_THAT(ssa::verify(module), testing::ElementsAre(HasSubstr(message)));
    }
}

}  // namespace
}  // namespace cminus
