// A small module to break: the start of the program, a callee that changes r0 and r1, and the function under test.
#pragma once

#include <string>
#include <vector>

#include "ir/mir/verify.hpp"
#include "ir/tmir/target.hpp"
#include "passes/edit/machine.hpp"

namespace cminus::mir {

/// The function under test is `f(x)`. It begins with one empty block, which returns.
template <class Module>
struct Sample {
    using Function = typename Module::Function;
    using Instruction = typename Module::Instruction;
    using Code = std::vector<Instruction>;

    Sample() {
        module.target = &tmir::tiny_machine;
        module.convention = &tmir::flat_convention;
        module.functions.resize(3);
        module.start = FunctionId(0);
        module.functions[module.start].name = "start";
        module.functions[module.start].add_block("entry");

        declare(callee(), "callee");
        callee().clobbers = only(0) | only(1);
        declare(f(), "f");
        x = f().parameters.front().value;
        link = f().link.value;
        y = f().add_value("y").value;
        entry = f().entry();
    }

    Function& callee() { return module.functions[FunctionId(1)]; }
    Function& f() { return module.functions[FunctionId(2)]; }
    Code& code() { return f()[entry].instructions; }
    Terminator& end() { return f()[entry].terminator; }
    Return& leave() { return get<Return>(end().node); }
    Branch& fork() { return get<Branch>(end().node); }

    /// The value in that register, which is still virtual before allocation.
    static Register in(int number, ValueId value) {
        return {value, Module::stage >= Stage::allocated ? number : no_register};
    }

    static Instruction read(Register into) { return {Operation{tmir::IN, into}}; }
    static Instruction write(Register from) { return {Operation{tmir::OUT, from}}; }
    static Instruction call(Register argument, Register result = {}) {
        return {Call{FunctionId(1), {argument}, result}};
    }
    static Terminator branch(Register tested, BlockId taken, BlockId otherwise) {
        return {Branch{{Relation::eq, tested}, {taken}, {otherwise}}};
    }

    BlockId add_block(const std::string& name, Code instructions, Terminator terminator) {
        const BlockId block = f().add_block(name);
        f()[block].instructions = std::move(instructions);
        f()[block].terminator = std::move(terminator);
        return block;
    }

    /// Makes the entry branch on `x` to two arms, which meet again and return.
    void diamond(Code left, Code right, Code after) {
        const BlockId join = add_block("join", std::move(after), end());
        const BlockId one = add_block("left", std::move(left), jump_to(join, {}));
        const BlockId other = add_block("right", std::move(right), jump_to(join, {}));
        end() = branch(in(0, x), one, other);
    }

    /// The verifier's first complaint, or nothing.
    std::string problem() const {
        const std::vector<std::string> problems = verify(module);
        return problems.empty() ? "" : problems.front();
    }

    Module module;
    ValueId x, y, link;
    BlockId entry;

private:
    /// The parameter arrives in r0, and the return address in r1.
    static void declare(Function& function, const std::string& name) {
        function.name = name;
        function.parameters = {in(0, function.add_value("x").value)};
        function.link = in(1, function.add_value("link").value);
        const BlockId block = function.add_block("entry");
        function[block].terminator = {Return{.link = function.link}};
    }
};

}  // namespace cminus::mir
