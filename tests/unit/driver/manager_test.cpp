// The pass manager, given passes that go wrong on purpose.
#include <gmock/gmock.h>

#include <cstdlib>

#include "driver/cli/crash.hpp"
#include "driver/run_each.hpp"
#include "tests/unit/driver/samples.hpp"

namespace cminus {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using Body = Changed (*)(AnyIr&, Context&);

/// What goes wrong when a pass with that body runs under `--run-each`.
std::string failure_of(const std::string& text, Body body) try {
    const Pass pass{"planted", IrKind::tac, IrKind::tac, "tac", "tac", body, {Role::Kind::optional}};
    const Step step{&pass, "planted", IrKind::tac, IrKind::tac};
    Compilation compilation = start_compilation({"test.tac", text}, {});
    BehaviourGuard guard(compilation, {{.data_words = 10'000}}, "7",
                         {[](const std::string& warning) { FAIL() << warning; }});
    run_passes(compilation, {&step, 1},
               {.verify_each = true, .after = [&](const PassResult& result) { guard.after(result); }});
    return compilation.succeeded() ? "none" : compilation.front_end.diagnostics.all().front().message;
} catch (const PassFailure& failure) {
    return failure.what();
}

/// The same, for a pass that turns one body of `main` into another.
std::string failure_of_rewriting(std::string_view before, std::string_view after, Changed admission = Changed::yes) {
    static AnyIr replacement;
    static Changed admitted;
    replacement = parsed(with_main(after));
    admitted = admission;
    return failure_of(with_main(before), [](AnyIr& ir, Context&) {
        ir = replacement;
        return admitted;
    });
}

TEST(PassManager, NamesAPassThatDeniesItsChange) {
    EXPECT_EQ(failure_of_rewriting("x = add 1, 2\nreturn", "x = add 1, 2\nreturn", Changed::no), "none");
    EXPECT_THAT(failure_of_rewriting("x = add 1, 2\nreturn", "x = add 2, 1\nreturn", Changed::no),
                AllOf(HasSubstr("pass 'planted'"), HasSubstr("changed nothing")));
}

TEST(PassManager, NamesAPassThatThrows) {
    EXPECT_EQ(failure_of(with_main("return"), [](AnyIr&, Context&) -> Changed { throw std::out_of_range("oops"); }),
              "pass 'planted' failed: oops");
}

TEST(PassManager, MakesARefusalTheProgramsError) {
    EXPECT_EQ(failure_of(with_main("return"), [](AnyIr&, Context&) -> Changed { throw Refusal{{}, "too big"}; }),
              "too big");
}

TEST(PassManager, NamesAPassThatLeavesInvalidIr) {
    const Body drop_entry = [](AnyIr& ir, Context&) {
        get<tac::Module>(ir.module).entry = {};
        return Changed::yes;
    };
    EXPECT_EQ(failure_of(with_main("return"), drop_entry),
              "pass 'planted' left invalid tac:\n  the module has no entry function");
}

TEST(PassManagerDeathTest, NamesAPassThatCrashes) {
    EXPECT_EXIT((blame_crashes_on("planted"), std::abort()), testing::ExitedWithCode(70), "pass 'planted' crashed");
}

TEST(RunEach, ShowsHowOutputAndCodeChanged) {
    EXPECT_THAT(
        failure_of_rewriting("x = read integer\nwrite line x\nreturn", "x = read integer\nwrite line 8\nreturn"),
        AllOf(HasSubstr("pass 'planted' changed"), HasSubstr("-7\n+8\n"), HasSubstr("+    write line 8")));
}

TEST(RunEach, WantsTheSameFaultOnTheSameLine) {
    EXPECT_EQ(failure_of_rewriting("x = div 1, 0 @3\nreturn", "x = rem 2, 0 @3\nreturn"), "none");
    EXPECT_THAT(failure_of_rewriting("x = div 1, 0 @3\nreturn", "x = div 1, 0 @4\nreturn"),
                HasSubstr("fault at line 4"));
    EXPECT_THAT(failure_of_rewriting("x = div 1, 0 @3\nreturn", "return"), HasSubstr("after, it ends with status 0"));
}

TEST(RunEach, CatchesAProgramThatNoLongerEnds) {
    EXPECT_THAT(failure_of_rewriting("return", "jump loop\nloop:\njump loop"), HasSubstr("is still running"));
}

TEST(RunEach, LetsAStackOverflowComeLaterOrVanish) {
    const std::string_view recursion = "write line 1\ncall main()\nreturn";
    EXPECT_EQ(failure_of_rewriting(recursion, "jump loop\nloop:\nwrite line 1\njump loop"), "none");
    EXPECT_THAT(failure_of_rewriting(recursion, "jump loop\nloop:\nwrite line 2\njump loop"), HasSubstr("changed"));
    EXPECT_THAT(failure_of_rewriting(recursion, "write line 1\nreturn"), HasSubstr("changed"));
}

}  // namespace
}  // namespace cminus
