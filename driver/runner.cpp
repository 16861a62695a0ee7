#include "driver/runner.hpp"

#include <stdexcept>

#include "ir/three_address/interpret.hpp"
#include "ir/tmir/interpret.hpp"
#include "tm/run.hpp"

namespace cminus {

runtime::Outcome execute(const AnyIr& ir, runtime::Host& host, const tm::RunOptions& options) {
    return match(
        ir.module,
        [](const OneOf<Source, tokens::Module, ast::Parsed, ast::Module> auto&) -> runtime::Outcome {
            throw std::logic_error("a program cannot run before it is typed");
        },
        [](const OneOf<hosted::Module, Assembly, LlvmText> auto&) -> runtime::Outcome {
            throw std::logic_error("only the system can run a program that calls the C library");
        },
        [&](const typed::AnyLanguage auto&) { return interpret(as_mixed(ir), host, options); },
        [&](const OneOf<tac::Module, ssa::Module> auto& module) { return interpret(module, host, options); },
        [&](const mir::AnyModule auto& module) { return tmir::interpret(module, host, options); },
        [&](const tm::Program& program) { return tm::run(program, host, options); });
}

}  // namespace cminus
