#include "ir/mir/verify.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ir/mir/calls.hpp"
#include "ir/mir/check_allocation.hpp"
#include "ir/mir/liveness.hpp"
#include "ir/mir/print.hpp"

namespace cminus::mir {
namespace {

struct Malformed {
    std::string message;
};

/// Throws `Malformed` at the first thing that is wrong, so each check may rely on those before it.
class FunctionVerifier {
public:
    FunctionVerifier(const Module& module, const Function& function) : module_(module), function_(function) {}

    void run() {
        require(!function_.order.empty(), "there is no entry block");
        IdVector<BlockId, char> listed(function_.blocks.size());
        for (const BlockId block : function_.order) {
            require(listed.contains(block) && !std::exchange(listed[block], true),
                    "a block is unknown or listed twice");
        }
        check_incoming();
        for (const BlockId block : function_.order) check_block(block, listed);
        block_ = {};

        if (module_.stage < Stage::allocated) check_definitions();
        if (module_.stage != Stage::allocated) return;
        if (std::optional<std::string> problem = check_allocation(module_, function_)) throw Malformed{*problem};
    }

private:
    void require(bool holds, std::string_view message) const {
        if (holds) return;
        if (!block_) throw Malformed{std::string(message)};
        throw Malformed{fmt::format("block {}: {}", Printer(module_, function_).label(block_), message)};
    }

    void check_incoming() const {
        RegisterSet taken = 0;
        for_each_incoming(function_, [&](Register incoming) {
            require(bool(incoming.value), "a parameter has no value");
            check_register(incoming);
            if (module_.stage < Stage::allocated) return;
            require(!(taken & only(incoming.number)), "two values arrive in one register");
            taken |= only(incoming.number);
        });
        require((taken & ~function_.clobbers) == 0, "a value arrives in a register that the function promises to keep");
    }

    void check_block(BlockId id, const IdVector<BlockId, char>& listed) {
        const Block& block = function_[block_ = id];
        const Terminator& end = block.terminator;
        for_each_instruction(block, [&](const Instruction& one) {
            require((one.kind >= Kind::jump) == (&one == &end), "a terminator must end a block, and nothing else may");
            check_instruction(one);
        });
        const bool branches = end.kind == Kind::branch;
        require(bool(end.target) == (branches || end.kind == Kind::jump) && bool(end.otherwise) == branches,
                "the terminator has the wrong number of targets");
        require(!branches || end.target != end.otherwise, "a branch's two targets are the same");
        for_each_successor(end, [&](BlockId next) {
            require(listed.contains(next) && listed[next], "a jump leads to a block that does not exist");
            require(next != function_.entry() || module_.stage == Stage::framed, "a jump leads to the entry");
        });
    }

    void check_register(Register operand) const {
        require(!operand.value || function_.values.contains(operand.value), "a register names an unknown value");
        require(operand.number >= no_register && operand.number < usable_registers, "there is no such register");
        if (module_.stage >= Stage::allocated) require(operand.number != no_register, "a virtual register remains");
        if (operand.number == no_register || module_.stage == Stage::framed) return;
        const bool reserved = (function_.reserved & only(operand.number)) != 0;
        require(reserved != bool(operand.value), "a reserved register holds a value, or an ordinary one has none");
    }

    void check_instruction(const Instruction& one) const {
        for_each_use(one, [&](Register used) { check_register(used); });
        const bool known = match(
            one.symbol, [&](GlobalId global) { return module_.globals.contains(global); },
            [&](SlotId slot) { return function_.slots.contains(slot); },
            [&](FunctionId callee) { return module_.functions.contains(callee); }, [](const auto&) { return true; });
        require(known && is<FunctionId>(one.symbol) == one.is_call(), "a symbol is unknown, or of the wrong sort");
        require(tm::info(one.opcode).classic || module_.machine.extended, "the classic machine lacks this opcode");
        require(runtime::wrap(one.d, module_.machine.word_bits) == one.d, "a displacement does not fit in a word");

        if (one.is_simple()) check_operands(one);
        if (one.kind == Kind::check || one.kind == Kind::branch || one.kind == Kind::return_if) {
            require(tm::is_conditional_jump(one.opcode) && one.r, "a test needs a conditional jump and a register");
        }
        if (one.kind == Kind::returns || one.kind == Kind::return_if || one.kind == Kind::tail_call) {
            require(bool(function_.link), "the start of the program returns");
            require(one.s || one.opcode == Opcode::LD, "there is no return address");
        }
        if (one.is_call()) check_call(one);
        if (one.writes_r()) check_result(one);
        if (module_.stage < Stage::allocated) return;
        for_each_fixed_use(module_, one, [&](Register operand, int number) {
            require(operand.number == number, "an argument or result is not where the convention wants it");
        });
    }

    void check_operands(const Instruction& one) const {
        const tm::OpcodeInfo& info = tm::info(one.opcode);
        const bool stops = one.opcode == Opcode::HALT || one.opcode == Opcode::EXIT;
        require(!stops && !tm::is_conditional_jump(one.opcode), "a simple instruction must go on to the next");
        const bool may_lack_s = info.form == tm::Form::address;
        require(one.r && bool(one.t) == info.reads_t() && (one.s ? info.reads_s() : may_lack_s || !info.reads_s()),
                "the operands do not fit the opcode");
    }

    void check_call(const Instruction& call) const {
        const Function& callee = module_.functions[call.callee()];
        require(bool(callee.link), "the start of the program is called");
        require(call.arguments.size() == callee.parameters.size(), "a call has the wrong number of arguments");
        if (module_.stage < Stage::allocated) return;
        require(!call.r || call.r.number == result_register,
                "an argument or result is not where the convention wants it");
        require((callee.clobbers & ~function_.clobbers) == 0,
                "a callee changes a register that this function promises to keep");
    }

    void check_result(const Instruction& one) const {
        check_register(one.r);
        require(one.kind != Kind::plain || !one.r.value || !function_.is_constant(one.r.value),
                "a constant is assigned");
        if (module_.stage < Stage::allocated) return;
        require(((function_.clobbers | function_.reserved) & only(one.r.number)) != 0,
                "it changes a register that it promises to keep");
    }

    void check_definitions() const {
        const Graph graph(function_);
        const LiveSets live = live_values(function_, graph);
        IdVector<ValueId, char> given(function_.values.size());
        for_each_incoming(function_, [&](Register incoming) { given[incoming.value] = true; });
        for (const ValueId parameter : function_.memory_parameters) given[parameter] = true;
        for (const ValueId value : live.live_in(function_.entry())) {
            if (!given[value])
                throw Malformed{Printer(module_, function_).value(value) + " may be read before it is set"};
        }
    }

    const Module& module_;
    const Function& function_;
    BlockId block_;
};

}  // namespace

std::vector<std::string> verify(const Module& module) {
    if (!module.functions.contains(module.start)) return {"the program has no start"};
    std::vector<std::string> problems;
    for (const Function& function : module.functions) {
        try {
            FunctionVerifier(module, function).run();
        } catch (const Malformed& malformed) {
            problems.push_back(fmt::format("function {}: {}", function.name, malformed.message));
        }
    }
    return problems;
}

}  // namespace cminus::mir
