#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/unit/driver/samples.hpp"

namespace cminus {
namespace {

/// The output, and then how the run ended unless that was with status 0.
std::string behaviour_of(const std::string& text, const std::string& input = "", const tm::RunOptions& options = {}) {
    runtime::Host host(options, input);
    const runtime::Outcome outcome = execute(parsed(text), host, options);
    const std::string output(host.output());
    if (!outcome.fault) return outcome.status == 0 ? output : fmt::format("{}status {}", output, outcome.status);
    return fmt::format("{}{} at {}", output, runtime::fault_words[static_cast<int>(outcome.fault->kind)],
                       outcome.fault->line);
}

TEST(TacInterpreter, WrapsAtTheWordSize) {
    const std::string body = "x = read integer\nx = add x, 1\nwrite line x\nx = div x, -1\nwrite line x\nreturn";
    EXPECT_EQ(behaviour_of(with_main(body), "2147483647"), "-2147483648\n-2147483648\n");
    EXPECT_EQ(behaviour_of(with_main(body, "tac", "machine extended 64"), "2147483647"), "2147483648\n-2147483648\n");
}

TEST(TacInterpreter, ComputesWithFloats) {
    EXPECT_EQ(behaviour_of(with_main("x: f32 = div 1.0, 0.0\nn = convert x\nwrite line n\nx = sub x, x\n"
                                     "n = eq x, x\nwrite line n\nx = convert 3\nwrite real x\nreturn",
                                     "tac", "machine extended 32")),
              "2147483647\n0\n3.000000");
}

TEST(TacInterpreter, FaultsWithTheSourceLine) {
    const auto ending = [](const std::string& line) {
        return behaviour_of(with_main("write line 1 @2\n" + line + " @7\nreturn", "tac", "global a[2]\nglobal b"));
    };
    EXPECT_EQ(ending("x = rem 1, 0"), "1\nzero at 7");
    EXPECT_EQ(ending("check_lower -1"), "1\nsubscript at 7");
    EXPECT_EQ(ending("check_upper 2, 2"), "1\nsubscript at 7");
    EXPECT_EQ(ending("check_upper -1, 2"), "1\nmemory at 7");
    EXPECT_EQ(ending("x = read integer"), "1\ninput at 7");
    EXPECT_EQ(ending("store a[2], 0"), "1\nmemory at 7");
    EXPECT_EQ(ending("x = load b[-1]"), "1\nmemory at 7");
    EXPECT_EQ(ending("check_upper 1, 2"), "1\n");
}

TEST(TacInterpreter, LetsAPointerLeaveItsObjectAndComeBack) {
    EXPECT_EQ(behaviour_of(with_main("p: ptr = add a, -2147483648\nx = load p[2147483647 + 2]\nwrite line x\nreturn",
                                     "tac", "global a[2] = 4, 5")),
              "5\n");
}

TEST(TacInterpreter, StopsAtItsLimits) {
    EXPECT_EQ(behaviour_of(with_main("call main() @3\nreturn"), "", {{.data_words = 100'000}}), "stack at 3");
    const std::string three_steps = with_main("write line 1\nwrite line 2\nreturn @9");
    EXPECT_EQ(behaviour_of(three_steps, "", {{.max_steps = 2}}), "1\n2\nlimit at 9");
    EXPECT_EQ(behaviour_of(three_steps, "", {{.max_steps = 3}}), "1\n2\n");
}

TEST(TacInterpreter, RecursesDeeplyWithASlotForEachCall) {
    EXPECT_EQ(behaviour_of(R"(tac 1
        machine extended 64
        entry main status
        function sum(n): i64 {
            slot kept
        entry:
            store kept[0], n
            branch eq n, 0 -> base, step
        base:
            return 0
        step:
            n = sub n, 1
            rest = call sum(n)
            n = load kept[0]
            n = add n, rest
            return n
        }
        function main(): i64 {
        entry:
            total = call sum(500000)
            write line total
            return 259
        })"),
              "125000250000\nstatus 3");
}

TEST(SsaInterpreter, ReadsAllPhisBeforeSettingAny) {
    EXPECT_EQ(behaviour_of(with_main(R"(jump loop
        loop:
            a = phi entry: 1, loop: b
            b = phi entry: 2, loop: a
            write line b
            branch eq a, 1 -> loop, done
        done:
            exit)",
                                     "ssa")),
              "2\n1\n");
}

}  // namespace
}  // namespace cminus
