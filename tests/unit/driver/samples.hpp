// Modules and helpers that the tests of `tac`, `ssa` and the driver share.
#pragma once

#include <string>
#include <string_view>

#include "ir/any.hpp"
#include "ir/diagnostics.hpp"
#include "ir/three_address/parse.hpp"

namespace cminus {

/// Every kind of declaration, operand, instruction and terminator, exactly as the printer spells them.
constexpr std::string_view every_form = R"(ssa 1
source "a \"b\".cm"
machine extended 64
entry main status
string "caf\xe9; </script>\n"
string "unused"
import puts(string): integer
import sort(integer[], boolean)
global table[6]: integer[2][3] = 1, -9223372036854775808 @1:1
global mixed[5]: real = 0.1, -0.0, +inf, 0f7fc00001, "caf\xe9; </script>\n"

function half(x: f32, row: ptr): f32 {                  @2:3
    slot local[4]
    variable row: integer[][3] lines 2 to 9 in row
    variable gone: boolean lines 3 to 4
start:
    y: f32 = div x, 2.0                                 @3:14
    p: ptr = add row, 1
    store p[0 - 1], 7
    store local[1 + 2], y
    z: f32 = load local[3]
    return z                                            @4:5
}

function main(): i64 {
start:
    n = argument_count()
    name = argument 0
    c = read character
    jump loop
loop:
    i = phi start: 0, body: i.1
    branch lt i, n -> body, done likely
body:
    check_lower i
    check_upper i, 6
    f: f32 = convert i
    g: f32 = call half(f, table)
    write real g
    small = le g, 1e+20
    i.1 = add i, small
    jump loop
done:
    add = call_import puts(name)
    phi = add
    call_import sort(table, 6, phi)
    branch eq c, 0 -> stop, leave
stop:
    exit
leave:
    return i
}
)";

/// What version 2 added: doubles and gaps in initial data, and SysY's library, which needs a machine of its own.
constexpr std::string_view forms_of_version_2[] = {R"(tac 2
machine extended 64 f64
entry main
global table[60000]: real[2][30000] = 0.1, 1e+300, [30000] = -inf, 0d7ff8000000000001, [59999] = 5e-324
global late[3]: integer[3] = [2] = 7

function main(): f64 {
start:
    x: f64 = convert 9007199254740993
    y: f64 = div x, 0.30000000000000004
    return y
}
)",
                                                   R"(tac 2
machine extended 32
entry main
import getfarray(real[]): integer from sysy
import putint(integer) from sysy

function main() {
start:
    call_import putint(1)
    return
}
)"};

inline AnyIr as_any(tac::EitherModule either) {
    return visit([](auto& module) { return AnyIr{std::move(module)}; }, either);
}

inline AnyIr parsed(std::string_view text) { return as_any(tac::parse(text)); }

/// `line:column: message` of the `Refusal` that `action` throws.
template <class Action>
std::string refusal_from(Action action) {
    try {
        action();
    } catch (const Refusal& refusal) {
        return std::to_string(refusal.position.line) + ':' + std::to_string(refusal.position.column) + ": " +
               refusal.message;
    }
    return "accepted";
}

inline std::string refusal_of(std::string_view text) {
    return refusal_from([&] { tac::parse(text); });
}

/// A module whose `main` has these lines, the first of which is line 5.
inline std::string with_main(std::string_view body, std::string_view form = "tac", std::string_view declaration = "") {
    return std::string(form) + " 1\n" + std::string(declaration) + "\nfunction main() {\nentry:\n" + std::string(body) +
           "\n}\n";
}

}  // namespace cminus
