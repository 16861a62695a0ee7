// The verifier, given a sound module with one thing broken.
#include <gmock/gmock.h>

#include <functional>

#include "tests/unit/mir/sample.hpp"

namespace cminus::mir {
namespace {

struct Breakage {
    std::string message;
    std::function<void(Sample&)> apply;
};

void expect_complaints(Stage stage, std::initializer_list<Breakage> breakages) {
    for (const auto& [message, apply] : breakages) {
        Sample sample(stage);
        apply(sample);
        EXPECT_THAT(sample.problem(), testing::HasSubstr(message));
    }
}

TEST(MirVerifier, AcceptsTheSampleAtEveryStage) {
    for (const Stage stage : {Stage::selected, Stage::laid_out, Stage::allocated, Stage::framed}) {
        Sample s(stage);
        s.diamond({Sample::read(s.in(2, s.y))}, {Sample::read(s.in(2, s.y))}, {Sample::write(s.in(2, s.y))});
        EXPECT_EQ(s.problem(), "");
    }
}

TEST(MirVerifier, NamesTheFunctionAndTheBlock) {
    Sample s(Stage::selected);
    s.diamond({}, {Sample::write({ValueId(99)})}, {});
    EXPECT_EQ(s.problem(), "function f: block right: a register names an unknown value");
}

TEST(MirVerifier, ChecksControlFlow) {
    const std::initializer_list<Breakage> breakages = {
        {"has no start", [](Sample& s) { s.module.start = {}; }},
        {"no entry block", [](Sample& s) { s.f().order.clear(); }},
        {"listed twice", [](Sample& s) { s.f().order.push_back(s.entry); }},
        {"a terminator must end a block", [](Sample& s) { s.code() = {{.kind = Kind::halt}}; }},
        {"a terminator must end a block", [](Sample& s) { s.end() = {Sample::write({s.x})}; }},
        {"wrong number of targets", [](Sample& s) { s.end() = jump_to({}, {}); }},
        {"does not exist", [](Sample& s) { s.end() = jump_to(BlockId(7), {}); }},
        {"leads to the entry", [](Sample& s) { s.end() = jump_to(s.entry, {}); }},
        {"two targets are the same",
         [](Sample& s) {
             s.diamond({}, {}, {});
             s.end().otherwise = s.end().target;
         }},
        {"no return address", [](Sample& s) { s.end().s = {}; }},
        {"the start of the program returns", [](Sample& s) { s.f().link = {}; }},
    };
    expect_complaints(Stage::selected, breakages);
}

TEST(MirVerifier, ChecksInstructions) {
    const auto only_instruction = [](Opcode opcode, bool with_t, const Constant& d = {}) {
        return [=](Sample& s) {
            s.code() = {addressed(opcode, {s.x}, d, {s.x}, {})};
            if (with_t) s.code().front().t = {s.x};
        };
    };
    const std::initializer_list<Breakage> breakages = {
        {"do not fit the opcode", only_instruction(Opcode::ADD, false)},
        {"do not fit the opcode", only_instruction(Opcode::LD, true)},
        {"must go on to the next", only_instruction(Opcode::JEQ, false)},
        {"classic machine lacks", only_instruction(Opcode::MOD, true)},
        {"does not fit in a word", only_instruction(Opcode::LDA, false, {.d = Word{1} << 31})},
        {"a symbol is unknown", only_instruction(Opcode::LD, false, {GlobalId(0)})},
        {"a symbol is unknown", only_instruction(Opcode::LD, false, {SlotId(0)})},
        {"of the wrong sort", only_instruction(Opcode::LD, false, {FunctionId(1)})},
        {"a test needs", [](Sample& s) { s.code() = {{.kind = Kind::check, .opcode = Opcode::JLT}}; }},
        {"a constant is assigned",
         [](Sample& s) { s.code() = {Sample::read({s.f().values.add({"five", Constant{.d = 5}})})}; }},
        {"wrong number of arguments", [](Sample& s) { s.code() = {{.kind = Kind::call, .symbol = FunctionId(1)}}; }},
        {"the start of the program is called",
         [](Sample& s) { s.code() = {{.kind = Kind::call, .symbol = s.module.start}}; }},
        {"a parameter has no value", [](Sample& s) { s.f().parameters = {Register{}}; }},
        {"y may be read before it is set",
         [](Sample& s) { s.diamond({Sample::read({s.y})}, {}, {Sample::write({s.y})}); }},
    };
    expect_complaints(Stage::selected, breakages);
}

TEST(MirVerifier, ChecksRealRegisters) {
    const std::initializer_list<Breakage> breakages = {
        {"a virtual register remains", [](Sample& s) { s.code() = {Sample::write({s.x})}; }},
        {"no such register", [](Sample& s) { s.code() = {Sample::read({s.y, tm::pc_register})}; }},
        {"an ordinary one has none", [](Sample& s) { s.code() = {Sample::write(real(3))}; }},
        {"a reserved register holds a value",
         [](Sample& s) {
             s.f().reserved = only(flat_stack_pointer);
             s.code() = {Sample::read({s.y, flat_stack_pointer})};
         }},
    };
    expect_complaints(Stage::allocated, breakages);
}

TEST(MirVerifier, ChecksTheCallingConvention) {
    const std::initializer_list<Breakage> breakages = {
        {"two values arrive in one register", [](Sample& s) { s.f().parameters.front().number = 1; }},
        {"arrives in a register that the function promises to keep", [](Sample& s) { s.f().clobbers = only(0); }},
        {"not where the convention wants it", [](Sample& s) { s.code() = {Sample::call({s.x, 2})}; }},
        {"not where the convention wants it", [](Sample& s) { s.end().t = {s.x, 2}; }},
        {"not where the convention wants it",
         [](Sample& s) {
             s.code() = {Sample::call({s.x, 0})};
             s.code().front().r = {s.y, 2};
         }},
        {"it changes a register that it promises to keep",
         [](Sample& s) {
             s.f().clobbers = only(0) | only(1);
             s.code() = {Sample::read({s.y, 2})};
         }},
        {"a callee changes a register that this function promises to keep",
         [](Sample& s) {
             s.f().clobbers = only(0) | only(1);
             s.callee().clobbers = all_registers;
             s.code() = {Sample::call({s.x, 0})};
         }},
    };
    expect_complaints(Stage::allocated, breakages);
}

}  // namespace
}  // namespace cminus::mir
