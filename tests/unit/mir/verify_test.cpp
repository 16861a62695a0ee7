// The verifier, given a sound module with one thing broken.
#include <gmock/gmock.h>

#include <functional>

#include "tests/unit/mir/sample.hpp"

namespace cminus::mir {
namespace {

using Virtual = Sample<Selected>;
using Real = Sample<Allocated>;

template <class Subject>
struct Breakage {
    std::string message;
    std::function<void(Subject&)> apply;
};

template <class Subject>
void expect_complaints(std::initializer_list<Breakage<Subject>> breakages) {
    for (const auto& [message, apply] : breakages) {
        Subject sample;
        apply(sample);
        EXPECT_THAT(sample.problem(), testing::HasSubstr(message));
    }
}

template <class Module>
std::string problem_of_a_sound_diamond() {
    Sample<Module> s;
    s.diamond({s.read(s.in(2, s.y))}, {s.read(s.in(2, s.y))}, {s.write(s.in(2, s.y))});
    return s.problem();
}

TEST(MirVerifier, AcceptsTheSampleAtEveryStage) {
    EXPECT_EQ(problem_of_a_sound_diamond<Selected>(), "");
    EXPECT_EQ(problem_of_a_sound_diamond<LaidOut>(), "");
    EXPECT_EQ(problem_of_a_sound_diamond<Allocated>(), "");
    EXPECT_EQ(problem_of_a_sound_diamond<Framed>(), "");
}

TEST(MirVerifier, NamesTheFunctionAndTheBlock) {
    Virtual s;
    s.diamond({}, {Virtual::write({ValueId(99)})}, {});
    EXPECT_EQ(s.problem(), "function f: block right: a register names an unknown value");
}

TEST(MirVerifier, ChecksControlFlow) {
    expect_complaints<Virtual>({
        {"has no start", [](Virtual& s) { s.module.start = {}; }},
        {"no entry block", [](Virtual& s) { s.f().order.clear(); }},
        {"listed twice", [](Virtual& s) { s.f().order.push_back(s.entry); }},
        {"does not exist", [](Virtual& s) { s.end() = jump_to({}, {}); }},
        {"does not exist", [](Virtual& s) { s.end() = jump_to(BlockId(7), {}); }},
        {"leads to the entry", [](Virtual& s) { s.end() = jump_to(s.entry, {}); }},
        {"two targets are the same",
         [](Virtual& s) {
             s.diamond({}, {}, {});
             s.fork().otherwise = s.fork().taken;
         }},
        {"no return address", [](Virtual& s) { s.leave().link = {}; }},
        {"the start of the program returns", [](Virtual& s) { s.f().link = {}; }},
    });
}

TEST(MirVerifier, ChecksInstructions) {
    const auto only_instruction = [](Opcode opcode, bool with_t, const Constant& address = {}) {
        return [=](Virtual& s) {
            const Register t = with_t ? Register{s.x} : Register{};
            s.code() = {{Operation{opcode, {s.x}, {s.x}, t, address.d, address.symbol}}};
        };
    };
    expect_complaints<Virtual>({
        {"do not fit the opcode", only_instruction(tmir::ADD, false)},
        {"do not fit the opcode", only_instruction(tmir::LD, true)},
        {"classic machine lacks", only_instruction(tmir::MOD, true)},
        {"does not fit in a word", only_instruction(tmir::LDA, false, {.d = Word{1} << 31})},
        {"a symbol is unknown", only_instruction(tmir::LD, false, {GlobalId(0)})},
        {"a symbol is unknown", only_instruction(tmir::LD, false, {SlotId(0)})},
        {"a test needs", [](Virtual& s) { s.code() = {{Check{{Relation::lt}}}}; }},
        {"a constant is assigned",
         [](Virtual& s) { s.code() = {Virtual::read({s.f().values.add({"five", Constant{.d = 5}})})}; }},
        {"wrong number of arguments", [](Virtual& s) { s.code() = {{Call{FunctionId(1)}}}; }},
        {"the start of the program is called", [](Virtual& s) { s.code() = {{Call{s.module.start}}}; }},
        {"a parameter has no value", [](Virtual& s) { s.f().parameters = {Register{}}; }},
        {"y may be read before it is set",
         [](Virtual& s) { s.diamond({Virtual::read({s.y})}, {}, {Virtual::write({s.y})}); }},
    });
}

TEST(MirVerifier, ChecksRealRegisters) {
    expect_complaints<Real>({
        {"a virtual register remains", [](Real& s) { s.code() = {Real::write({s.x})}; }},
        {"no such register", [](Real& s) { s.code() = {Real::read({s.y, tm::pc_register})}; }},
        {"an ordinary one has none", [](Real& s) { s.code() = {Real::write(real(3))}; }},
        {"a register of another class", [](Real& s) { s.f().values[s.x].register_class = RegisterClass::real; }},
        {"only a constant can be made afresh", [](Real& s) { s.code() = {{LoadConstant{{s.y, 2}}}}; }},
        {"a reserved register holds a value",
         [](Real& s) {
             s.f().reserved = only(tmir::sp.number);
             s.code() = {Real::read({s.y, tmir::sp.number})};
         }},
    });
}

TEST(MirVerifier, ChecksTheCallingConvention) {
    expect_complaints<Real>({
        {"two values arrive in one register", [](Real& s) { s.f().parameters.front().number = 1; }},
        {"arrives in a register that the function promises to keep", [](Real& s) { s.f().clobbers = only(0); }},
        {"not where the convention wants it", [](Real& s) { s.code() = {Real::call({s.x, 2})}; }},
        {"not where the convention wants it", [](Real& s) { s.leave().value = {s.x, 2}; }},
        {"not where the convention wants it", [](Real& s) { s.code() = {Real::call({s.x, 0}, {s.y, 2})}; }},
        {"it changes a register that it promises to keep",
         [](Real& s) {
             s.f().clobbers = only(0) | only(1);
             s.code() = {Real::read({s.y, 2})};
         }},
        {"a callee changes a register that this function promises to keep",
         [](Real& s) {
             s.f().clobbers = only(0) | only(1);
             s.callee().clobbers = tmir::tiny_machine.all_registers();
             s.code() = {Real::call({s.x, 0})};
         }},
    });
}

}  // namespace
}  // namespace cminus::mir
