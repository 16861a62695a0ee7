#include "ir/mir/verify.hpp"

#include <fmt/format.h>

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
template <class Module>
class FunctionVerifier {
public:
    using Function = typename Module::Function;

    FunctionVerifier(const Module& module, const Function& function)
        : module_(module), function_(function), listed_(function.blocks.size()) {}

    void run() {
        require(!function_.order.empty(), "there is no entry block");
        for (const BlockId block : function_.order) {
            require(listed_.contains(block) && !listed_[block], "a block is unknown or listed twice");
            listed_[block] = true;
        }
        check_incoming();
        check_passing(function_.parameters);
        for (const BlockId block : function_.order) {
            block_ = block;
            for_each_instruction(function_[block], [this](const auto& one) { this->check_instruction(one); });
        }
        block_ = {};
        if constexpr (!has_real_registers) check_definitions();
        if constexpr (Module::stage == Stage::allocated) {
            if (const std::optional<std::string> problem = check_allocation(module_, function_))
                throw Malformed{*problem};
        }
    }

private:
    static constexpr bool has_real_registers = Module::stage >= Stage::allocated;
    static constexpr bool is_framed = Module::stage == Stage::framed;
    static constexpr std::string_view misplaced = "an argument or result is not where the convention wants it";

    void require(bool holds, std::string_view message) const {
        if (holds) return;
        if (!block_) throw Malformed{std::string(message)};
        throw Malformed{fmt::format("block {}: {}", Printer(module_, function_).label(block_), message)};
    }

    /// What it saves and restores, it may change meanwhile.
    RegisterSet may_change() const {
        return function_.clobbers | function_.reserved | module_.convention->callee_saved;
    }

    /// A real machine's call instruction takes care of the return address.
    bool links_are_values() const { return !module_.target->isa; }

    void check_incoming() const {
        RegisterSet taken = 0;
        for_each_incoming(function_, [&](Register incoming) {
            require(bool(incoming.value), "a parameter has no value");
            check_names(incoming);
            require(wrong_with_place_of(incoming).empty(), wrong_with_place_of(incoming));
            if (!has_real_registers) return;
            require(!contains(taken, incoming.number), "two values arrive in one register");
            taken |= only(incoming.number);
        });
        require((taken & ~function_.clobbers) == 0, "a value arrives in a register that the function promises to keep");
    }

    /// The layout has put any further ones in memory.
    void check_passing(const std::vector<Register>& operands) const {
        if (Module::stage == Stage::selected) return;
        for (const RegisterClass which : register_classes) {
            const auto is_of_class = [&](Register each) {
                return each.value && function_.class_of(each.value) == which;
            };
            require(std::ranges::count_if(operands, is_of_class) <= std::ssize(module_.convention->arguments[which]),
                    "there are more arguments than registers to pass them in");
        }
    }

    void check_names(Register operand) const {
        require(!operand.value || function_.values.contains(operand.value), "a register names an unknown value");
        require(operand.number >= no_register && operand.number < module_.target->register_count,
                "there is no such register");
    }

    /// Empty if nothing is.
    std::string_view wrong_with_place_of(Register operand) const {
        if (operand.number == no_register) return has_real_registers ? "a virtual register remains" : "";
        if (is_framed) return "";
        if (contains(function_.reserved, operand.number) == bool(operand.value))
            return "a reserved register holds a value, or an ordinary one has none";
        if (!operand.value) return "";
        if (!contains(module_.target->registers[function_.class_of(operand.value)], operand.number))
            return "a value is in a register of another class";
        return contains(module_.withheld, operand.number) ? "a value is in a register that was withheld" : "";
    }

    template <class Instruction>
    void check_instruction(const Instruction& one) const {
        for_each_use(one, [&](Register used) { check_names(used); });
        if (const Register* result = result_of(one)) check_names(*result);
        visit([this](const auto& node) { this->check(node); }, one.node);
        check_places(one);
    }

    /// These are an allocator's mistakes. By now the instruction can be printed, so the message has it.
    template <class Instruction>
    void check_places(const Instruction& one) const {
        const auto complain = [&](Register operand, std::string_view message) {
            if (message.empty()) return;
            const Printer printer(module_, function_);
            require(false, fmt::format("{} in `{}`: {}", printer.operand(operand), printer.instruction(one), message));
        };
        const Register* result = result_of(one);
        for_each_use(one, [&](Register used) { complain(used, wrong_with_place_of(used)); });
        if (result) complain(*result, wrong_with_place_of(*result));
        if (!has_real_registers) return;

        const auto demand = [&](Register operand, int number) {
            complain(operand, operand.number == number ? "" : misplaced);
        };
        for_each_fixed_use(module_, function_, one, demand);
        if (!result) return;
        if (as<Call>(one)) demand(*result, result_register(module_, function_, result->value));
        if (!contains(may_change(), result->number))
            complain(*result, "it changes a register that it promises to keep");
    }

    void check_symbol(const Symbol& symbol) const {
        const bool known = match(
            symbol, [&](GlobalId global) { return module_.globals.contains(global); },
            [&](SlotId slot) { return function_.slots.contains(slot); },
            [](OneOf<NoSymbol, Outgoing> auto) { return true; });
        require(known, "a symbol is unknown");
    }

    void check_callee(FunctionId id, const std::vector<Register>& arguments) const {
        require(module_.functions.contains(id), "a callee is unknown");
        const Function& callee = module_.functions[id];
        require(id != module_.start, "the start of the program is called");
        require(arguments.size() == callee.parameters.size(), "a call has the wrong number of arguments");
        require(!has_real_registers || (callee.clobbers & module_.target->all_registers() & ~may_change()) == 0,
                "a callee changes a register that this function promises to keep");
    }

    void check(const Operation& one) const {
        const OpcodeInfo& info = *one.opcode;
        const bool s_fits = one.s ? info.reads_s : info.has_address || !info.reads_s;
        const bool t_fits = one.t ? info.reads_t : info.has_immediate || !info.reads_t;
        require(one.r && s_fits && t_fits, "the operands do not fit the opcode");
        require(!info.needs_extended_machine || module_.machine.extended, "the classic machine lacks this opcode");
        require(runtime::wrap(one.d, module_.machine.word_bits) == one.d, "a displacement does not fit in a word");
        const bool assigns_constant = info.writes_r && one.r.value && function_.is_constant(one.r.value);
        require(!assigns_constant || one.origin != Operation::Origin::program, "a constant is assigned");
        check_symbol(one.symbol);
        const bool has_base = one.s || (is_framed ? is<GlobalId>(one.symbol) : one.has_symbol());
        require(has_base || !info.has_address || !module_.target->isa, "an address has no base");
    }

    void check(const Condition& condition) const { require(bool(condition.left), "a test needs a register"); }
    void check(const Check& subscript) const { check(subscript.fails); }
    void check(const OneOf<Spill, Reload> auto& copy) const { check_symbol(copy.slot); }
    void check(const LoadConstant& load) const {
        require(function_.is_constant(load.to.value), "only a constant can be made afresh");
    }
    void check(const OneOf<Move, MoveStack, Halt> auto&) const {}

    void check(const Call& call) const {
        require(call.callee || call.import.index < module_.imports.size(), "a callee is unknown");
        if (call.callee) check_callee(call.callee, call.arguments);
        check_passing(call.arguments);
    }

    void check(const TailCall& call) const {
        require(function_.link || !links_are_values(), "the start of the program returns");
        require(call.link || !links_are_values(), "there is no return address");
        check_callee(call.callee, call.arguments);
    }

    void check(const Return& leave) const {
        require(function_.link || !links_are_values(), "the start of the program returns");
        require(leave.link || leave.saved_link || !links_are_values(), "there is no return address");
        if (leave.saved_link) check_symbol(leave.saved_link->slot);
    }

    void check(const ReturnIf& early) const {
        check(early.condition);
        check(early.leave);
    }

    void check(const Edge& edge) const {
        require(listed_.contains(edge.target) && listed_[edge.target], "a jump leads to a block that does not exist");
        require(edge.target != function_.entry() || is_framed, "a jump leads to the entry");
    }

    void check(const Jump& jump) const { check(jump.edge); }

    void check(const Branch& branch) const {
        check(branch.condition);
        check(branch.taken);
        check(branch.otherwise);
        require(branch.taken.target != branch.otherwise.target, "a branch's two targets are the same");
    }

    void check(const JumpTable& table) const {
        require(is_framed && !module_.target->isa, "only TM has jump tables, once frames are placed");
        require(!table.rows.empty(), "a jump table has no rows");
        for (const Edge& row : table.rows) check(row);
    }

    void check_definitions() const {
        const LiveSets live = live_values(function_, Graph(function_));
        IdVector<ValueId, bool> given(function_.values.size());
        for_each_incoming(function_, [&](Register incoming) { given[incoming.value] = true; });
        for (const ValueId parameter : function_.memory_parameters) given[parameter] = true;
        for (const ValueId value : live.live_in(function_.entry())) {
            if (!given[value])
                throw Malformed{Printer(module_, function_).value(value) + " may be read before it is set"};
        }
    }

    const Module& module_;
    const Function& function_;
    IdVector<BlockId, bool> listed_;
    BlockId block_;
};

}  // namespace

template <AnyModule Module>
std::vector<std::string> verify(const Module& module) {
    if (!module.target->isa && !module.functions.contains(module.start)) return {"the program has no start"};
    const auto is_width = [](int bits) { return bits == 32 || bits == 64; };
    if (!is_width(module.machine.word_bits) || !is_width(module.machine.real_bits)) return {"a word has 32 bits or 64"};
    std::vector<std::string> problems;
    for (const typename Module::Function& function : module.functions) {
        try {
            FunctionVerifier(module, function).run();
        } catch (const Malformed& malformed) {
            problems.push_back(fmt::format("function {}: {}", function.name, malformed.message));
        }
    }
    return problems;
}

template std::vector<std::string> verify(const Selected&);
template std::vector<std::string> verify(const LaidOut&);
template std::vector<std::string> verify(const Allocated&);
template std::vector<std::string> verify(const Framed&);

}  // namespace cminus::mir
