// Makes arguments travel as they do in C. The first few of each class go in registers, and the rest on the stack.
//
//     function f(a, ..., z)                function f(a, ...)
//                                              load z, %z          in the caller's frame
//         call g(a, ..., z)        =>          store z, @.outgoing
//                                              call g(a, ...)
//
// RISC-V first puts the floats that are left over in any integer registers that are.
#include <algorithm>
#include <bit>

#include "passes/pass.hpp"
#include "passes/targets/native/isa.hpp"

namespace cminus::native {
namespace {

enum class Route : std::uint8_t { own_class, integer_register, stack };

/// Hands out the registers for one list of arguments.
class Router {
public:
    explicit Router(const Isa& isa) : isa_(isa) {}

    Route next(RegisterClass which) {
        if (take(which)) return Route::own_class;
        const bool may_overflow = which == RegisterClass::real && isa_.opcodes.real_to_bits;
        if (may_overflow && take(RegisterClass::integer)) return Route::integer_register;
        ++stack_words_;
        return Route::stack;
    }

    Word stack_words() const { return stack_words_; }
    Word last_stack_offset() const { return (stack_words_ - 1) * register_bytes; }

private:
    bool take(RegisterClass which) {
        if (used_[which] == isa_.convention.arguments[which].size()) return false;
        ++used_[which];
        return true;
    }

    const Isa& isa_;
    ByClass<std::size_t> used_;
    Word stack_words_ = 0;
};

void receive_parameters(const Isa& isa, LaidOut::Function& function) {
    Router router(isa);
    std::vector<VirtualInstruction> code;
    for (const Register parameter : std::exchange(function.parameters, {})) {
        const RegisterClass which = function.class_of(parameter.value);
        const std::string name = function.values[parameter.value].name;
        const Route route = router.next(which);
        if (route == Route::own_class) {
            function.parameters.push_back(parameter);
        } else if (route == Route::integer_register) {
            function.parameters.push_back(function.add_value(name));
            code.push_back(
                {Operation{isa.opcodes.bits_to_real, parameter, function.parameters.back()}, function.position});
        } else {
            const SlotId slot = function.slots.add({name, 1, router.last_stack_offset(), true});
            const Opcode load = which == RegisterClass::real ? isa.opcodes.load.real : isa.opcodes.reload.integer;
            code.push_back({Operation{.opcode = load, .r = parameter, .symbol = slot}, function.position});
        }
    }
    std::vector<VirtualInstruction>& entry = function[function.entry()].instructions;
    entry.insert(entry.begin(), code.begin(), code.end());
}

/// The words for arguments are the lowest of the frame.
void pass_arguments(const Isa& isa, LaidOut::Function& function, Call& call, Position position,
                    std::vector<VirtualInstruction>& code) {
    Router router(isa);
    for (const Register argument : std::exchange(call.arguments, {})) {
        const RegisterClass which = function.class_of(argument.value);
        const Route route = router.next(which);
        if (route == Route::own_class) {
            call.arguments.push_back(argument);
        } else if (route == Route::integer_register) {
            call.arguments.push_back(function.add_value("bits"));
            code.push_back({Operation{isa.opcodes.real_to_bits, call.arguments.back(), argument}, position});
        } else {
            code.push_back(
                {Operation{isa.opcodes.spill[which], argument, {}, {}, router.last_stack_offset(), Outgoing{}},
                 position, "pass argument"});
        }
    }
    function.frame_words = std::max(function.frame_words, router.stack_words());
}

/// All but the first `count` of each class.
RegisterSet surplus_registers(const Target& target, Word count) {
    RegisterSet surplus = 0;
    for (const RegisterClass which : register_classes) {
        RegisterSet rest = target.registers[which];
        for (Word kept = 0; kept < count && rest != 0; ++kept) rest &= ~only(std::countr_zero(rest));
        surplus |= rest;
    }
    return surplus;
}

}  // namespace

LaidOut c_layout(Selected source, Context& context) {
    const Isa& isa = *context.target.isa;
    LaidOut module{std::move(static_cast<ModuleData&>(source)), std::move(source.functions)};
    module.convention = &isa.convention;
    module.withheld = surplus_registers(context.target, context.parameter("registers"));
    for (LaidOut::Function& function : module.functions) {
        receive_parameters(isa, function);
        for (const BlockId block : function.order) {
            std::vector<VirtualInstruction> code;
            code.reserve(function[block].instructions.size());
            for (VirtualInstruction& one : function[block].instructions) {
                if (Call* call = as<Call>(one)) pass_arguments(isa, function, *call, one.position, code);
                code.push_back(std::move(one));
            }
            function[block].instructions = std::move(code);
        }
    }
    return module;
}

}  // namespace cminus::native
