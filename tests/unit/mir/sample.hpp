// A small module to break: the start of the program, a callee that changes r0 and r1, and the function under test.
#pragma once

#include <string>
#include <vector>

#include "ir/mir/verify.hpp"
#include "passes/edit/machine.hpp"

namespace cminus::mir {

/// The function under test is `f(x)`. It begins with one empty block, which returns.
struct Sample {
    explicit Sample(Stage stage) : allocated(stage >= Stage::allocated) {
        module.stage = stage;
        module.layout = Layout::flat;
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
    std::vector<Instruction>& code() { return f()[entry].instructions; }
    Terminator& end() { return f()[entry].terminator; }

    /// The value in that register, which is still virtual before allocation.
    Register in(int number, ValueId value) const { return {value, allocated ? number : no_register}; }

    static Instruction read(Register into) { return operation(Opcode::IN, into, {}, {}, {}); }
    static Instruction write(Register from) { return operation(Opcode::OUT, from, {}, {}, {}); }
    static Instruction call(Register argument) {
        return {.kind = Kind::call, .symbol = FunctionId(1), .arguments = {argument}};
    }
    static Terminator return_to(Register address) {
        return {{.kind = Kind::returns, .opcode = Opcode::LDA, .s = address}};
    }
    Instruction spill(int number, ValueId value) { return spill_value({value, number}, home_of(f(), value), {}); }
    Instruction reload(int number, ValueId value) { return reload_value(f(), {value, number}, {}); }

    BlockId add_block(const std::string& name, std::vector<Instruction> instructions, Terminator terminator) {
        const BlockId block = f().add_block(name);
        f()[block].instructions = std::move(instructions);
        f()[block].terminator = std::move(terminator);
        return block;
    }

    /// Makes the entry branch on `x` to two arms, which meet again and return.
    void diamond(std::vector<Instruction> left, std::vector<Instruction> right, std::vector<Instruction> after) {
        const BlockId join = add_block("join", std::move(after), end());
        const BlockId one = add_block("left", std::move(left), jump_to(join, {}));
        const BlockId other = add_block("right", std::move(right), jump_to(join, {}));
        end() = branch_on(Opcode::JEQ, in(0, x), one, other, {});
    }

    /// The verifier's first complaint, or nothing.
    std::string problem() const {
        const std::vector<std::string> problems = verify(module);
        return problems.empty() ? "" : problems.front();
    }

    bool allocated;
    Module module;
    ValueId x, y, link;
    BlockId entry;

private:
    /// The parameter arrives in r0, and the return address in r1.
    void declare(Function& function, const std::string& name) const {
        function.name = name;
        function.parameters = {in(0, function.add_value("x").value)};
        function.link = in(1, function.add_value("link").value);
        const BlockId block = function.add_block("entry");
        function[block].terminator = return_to(function.link);
    }
};

}  // namespace cminus::mir
