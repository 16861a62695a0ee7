#include "passes/targets/native/selector.hpp"

#include <bit>

#include "passes/edit/machine.hpp"
#include "passes/targets/native/data_sections.hpp"

namespace cminus::native {

using hosted::CType;

std::optional<int> exponent_of(const tac::Operand& operand) {
    const Word value = tac::constant_of(operand).value_or(0);
    if (value <= 0 || !std::has_single_bit(static_cast<std::uint64_t>(value))) return std::nullopt;
    return std::countr_zero(static_cast<std::uint64_t>(value));
}

Selected select_module(hosted::Module source, const Target& target,
                       const std::function<Selected::Function(const Origin&)>& select_function) {
    Selected module{{&target, source.program().code.source_name, {.extended = true, .word_bits = 64}}};
    for (hosted::Unit& unit : source.units) {
        const std::size_t first_function = module.functions.size(), first_import = module.imports.size();
        const std::size_t first_global = module.globals.size();
        const std::size_t first_string = first_global + unit.code.globals.size();
        define_data(unit, module);
        for (const hosted::CSignature& import : unit.imports) module.imports.push_back({import.symbol});
        for (const FunctionId id : unit.code.functions.ids()) {
            module.functions.add(
                select_function({target, unit, id, first_function, first_global, first_string, first_import}));
            unit.code.functions[id] = {};  // The next function can have its memory.
        }
    }
    return module;
}

// The walk

Selector::Selector(const Origin& origin)
    : origin_(origin), source_(origin.unit.code.functions[origin.function]), remainders_(source_) {}

Selected::Function Selector::run() && {
    declare();
    for (const BlockId block : source_.order) select_block(block);
    remove_unreachable_blocks(function_);
    return std::move(function_);
}

/// All but the code. Values, slots and blocks keep their ids.
void Selector::declare() {
    const hosted::Definition& definition = origin_.unit.definitions[origin_.function];
    function_ = declaration_of(source_);
    function_.native = {
        definition.symbol, definition.is_exported,    definition.signature.has_value(), definition.checks_stack,
        word_bits(),       tac::bits_of(source_.real)};
    function_.reserved = isa().reserved;
    for (const ValueId value : source_.values.ids()) function_.values[value].register_class = class_of(value);
    for (Slot& slot : function_.slots) slot.words = (slot.words * word_bytes() + register_bytes - 1) / register_bytes;
}

void Selector::select_block(BlockId block) {
    block_ = block;
    function_.order.push_back(block);
    function_[block].name = source_[block].name;
    const std::optional<hosted::CSignature>& signature = origin_.unit.definitions[origin_.function].signature;
    if (block == source_.entry() && signature) receive_from_c(*signature);
    for (const tac::Instruction& instruction : source_[block].instructions) {
        position_ = instruction.position;
        result_ = {instruction.result};
        is_access_ = is<tac::Load>(instruction.operation) || is<tac::Store>(instruction.operation);
        visit([this](const auto& node) { this->select(node); }, instruction.operation);
    }
    position_ = tac::position_of(source_[block].terminator);
    visit([this](const auto& node) { this->select(node); }, source_[block].terminator);
}

// Making instructions

void Selector::append(VirtualInstruction::Node node) {
    function_[block_].instructions.push_back({std::move(node), position_});
}

void Selector::end_block(Terminator::Node node) { function_[block_].terminator = {std::move(node), position_}; }

Register Selector::emit(Opcode opcode, Register r, Register s, Register t) {
    append(Operation{opcode, r, s, t});
    return r;
}

Register Selector::emit(Opcode opcode, Register r, Register s, Word d) {
    append(Operation{opcode, r, s, {}, d});
    return r;
}

Register Selector::emit(Opcode opcode, Register r, const Place& place) {
    append(Operation{opcode, r, place.base, place.index, place.bytes, place.symbol});
    return r;
}

void Selector::if_else(const Condition& is_rare, const std::function<void()>& rare,
                       const std::function<void()>& usual) {
    const BlockId usual_arm = function_.add_block("usual"), rare_arm = function_.add_block("rare");
    end_block(Branch{is_rare, {rare_arm}, {usual_arm}, false});
    const BlockId done = function_.add_block("done");
    for (const BlockId arm : {usual_arm, rare_arm}) {
        block_ = arm;
        (arm == rare_arm ? rare : usual)();
        end_block(Jump{{done}});
    }
    block_ = done;
}

// Operands

RegisterClass Selector::class_of(const tac::Operand& operand) const {
    return source_.type_of(operand) == source_.real ? RegisterClass::real : RegisterClass::integer;
}

Register Selector::temporary(RegisterClass which) {
    return {function_.values.add({.name = "t", .register_class = which})};
}

/// An operation runs even if nothing wants its result.
Register Selector::result(RegisterClass which) { return result_ ? result_ : temporary(which); }

Register Selector::constant(const Constant& wanted, RegisterClass which) {
    const auto* global = get_if<GlobalId>(&wanted.symbol);
    const auto* slot = get_if<SlotId>(&wanted.symbol);
    ValueId& value = constants_[{global ? *global : GlobalId{}, slot ? *slot : SlotId{}, wanted.d, which}];
    if (!value) value = function_.values.add({"constant", wanted, {}, which});
    return {value};
}

Symbol Selector::symbol_of(const tac::Operand& operand) const {
    return match(
        operand, [&](GlobalId global) -> Symbol { return GlobalId(origin_.first_global + global.index); },
        [](SlotId slot) -> Symbol { return slot; },
        [&](StringId string) -> Symbol {
            // The empty string is the null pointer, so that memory which was never set holds it.
            return string.index == 0 ? Symbol() : GlobalId(origin_.first_string + string.index - 1);
        },
        [](OneOf<tac::Integer, tac::Real, ValueId> auto) -> Symbol { return NoSymbol{}; });
}

bool Selector::is_scalar_global(const tac::Operand& operand) const {
    const auto* global = get_if<GlobalId>(&operand);
    return global && origin_.unit.code.globals[*global].words == 1;
}

bool Selector::is_inside(const tac::Operand& global, Word bytes) const {
    return bytes >= 0 && bytes < origin_.unit.code.globals[get<GlobalId>(global)].words * word_bytes();
}

Register Selector::in_register(const tac::Operand& operand) {
    if (const ValueId value = tac::value_of(operand)) return {value};
    if (const auto* number = get_if<tac::Real>(&operand)) return constant({.d = number->bits}, RegisterClass::real);
    return constant({symbol_of(operand), tac::constant_of(operand).value_or(0)});
}

Place Selector::place_of(const tac::Address& address) {
    const std::optional<Word> index = tac::constant_of(address.index);
    const Word offset = runtime::add(address.offset, index.value_or(0), word_bits());
    const bool is_small = origin_.target.is_safe_offset(offset);
    if (index && is_small) return fixed_element(address.base, offset * word_bytes());
    if (index) return element(address.base, constant({.d = offset}), 0);
    if (is_small) return element(address.base, in_register(address.index), offset * word_bytes());
    const Register sum = temporary();
    arithmetic(sum, {tac::Arithmetic::add, address.index, tac::Integer{offset}});
    return element(address.base, sum, 0);
}

// Arithmetic and memory

void Selector::select(const tac::Copy& copy) {
    const RegisterClass which = class_of(copy.source);
    if (is<ValueId>(copy.source)) {
        emit(isa().opcodes.move[which], result(which), in_register(copy.source));
    } else {
        const Register source = in_register(copy.source);
        append(make_constant(isa(), result(which), *function_.values[source.value].constant, which));
    }
}

void Selector::select(const tac::Binary& binary) {
    using enum tac::Arithmetic;
    auto [op, left, right] = binary;
    if (class_of(left) == RegisterClass::real)
        return real_arithmetic(result(RegisterClass::real), op, in_register(left), in_register(right));
    if (source_.type_of(left) == tac::Type::ptr)
        return take_address(result(RegisterClass::integer), place_of({left, right}));

    const std::optional<Word> mask =
        op == rem ? remainders_.mask_for(result_.value, tac::constant_of(right).value_or(0)) : std::nullopt;
    if (mask) return keep_bits(result_, in_register(left), *mask);

    if ((op == add || op == mul) && is<tac::Integer>(left)) std::swap(left, right);
    if (hosted::may_divide_by_zero(binary)) append(Check{{Relation::eq, in_register(right)}, runtime::FaultKind::zero});
    arithmetic(result(RegisterClass::integer), {op, left, right});
}

void Selector::select(const tac::Compare& comparison) {
    const auto& [relation, left, right] = comparison;
    const Register truth = result(RegisterClass::integer);
    if (class_of(left) == RegisterClass::real)
        return compare_reals(truth, relation, in_register(left), in_register(right));
    compare(truth, is<tac::Integer>(left) ? tac::Compare{mirrored(relation), right, left} : comparison);
}

void Selector::select(const tac::Convert& convert) {
    if (class_of(convert.source) == RegisterClass::real) {
        real_to_integer(result(RegisterClass::integer), in_register(convert.source));
    } else {
        integer_to_real(result(RegisterClass::real), in_register(convert.source));
    }
}

void Selector::select(const tac::Load& load) {
    if (result_) emit(isa().opcodes.load[function_.class_of(result_.value)], result_, place_of(load.address));
}

void Selector::select(const tac::Store& written) { store(written.value, place_of(written.address)); }

void Selector::store(const tac::Operand& value, const Place& place) {
    emit(isa().opcodes.store[class_of(value)], in_register(value), place);
}

void Selector::select(const tac::CheckLower& check) {
    if (tac::constant_of(check.index).value_or(-1) < 0) append(Check{{Relation::lt, in_register(check.index)}});
}

/// Without its sign, a negative index is huge. So this check can take over that of the lower bound, just before it.
void Selector::select(const tac::CheckUpper& check) {
    std::vector<VirtualInstruction>& code = function_[block_].instructions;
    const Check* before = code.empty() ? nullptr : as<Check>(code.back());
    const bool follows_lower_check = before && before->fails.relation == Relation::lt && !before->fails.right &&
                                     before->fails.left == in_register(check.index) &&
                                     code.back().position.line == position_.line;
    if (follows_lower_check) code.pop_back();
    Condition fails = condition(Relation::ge, check.index, check.length);
    fails.operands = Condition::Operands::unsigned_words;
    append(Check{fails});
}

// Calls, and the border with C

void Selector::select(const tac::Call& call) {
    Call made{.callee = FunctionId(origin_.first_function + call.callee.index), .result = result_};
    for (const tac::Operand& argument : call.arguments) made.arguments.push_back(in_register(argument));
    append(std::move(made));
}

Register Selector::converted(Opcode opcode, Register value) {
    return opcode ? emit(opcode, temporary(function_.class_of(value.value)), value) : value;
}

Register Selector::to_c(const tac::Operand& value, CType type) {
    const CommonOpcodes& opcodes = isa().opcodes;
    const Register held = in_register(value);
    const bool is_int = source_.type_of(value) == tac::Type::i32 && !is<StringId>(value);
    switch (type) {
        case CType::character: return converted(opcodes.to_char, held);
        case CType::int32: return is_int ? held : converted(opcodes.long_to_int, held);
        case CType::int64:
        case CType::pointer:
            return is_int && tac::constant_of(value).value_or(-1) < 0 ? converted(opcodes.int_to_long, held) : held;
        case CType::float64: return source_.real == tac::Type::f32 ? converted(opcodes.widen_real, held) : held;
        case CType::boolean:
        case CType::float32: break;
    }
    return held;
}

/// Null if the value is already as the program keeps it. C may leave anything in the bits that a type does not use.
Opcode Selector::conversion_from_c(CType type) const {
    const CommonOpcodes& opcodes = isa().opcodes;
    const bool has_floats = source_.real == tac::Type::f32;
    switch (type) {
        case CType::boolean:
        case CType::character: return opcodes.low_byte;
        case CType::int32:
            if (!opcodes.int_to_long) return nullptr;  // The machine's convention has extended its sign already.
            return word_bits() == 64 ? opcodes.int_to_long : opcodes.long_to_int;
        case CType::int64: return word_bits() == 32 ? opcodes.long_to_int : nullptr;
        case CType::float32: return has_floats ? nullptr : opcodes.widen_real;
        case CType::float64: return has_floats ? opcodes.narrow_real : nullptr;
        case CType::pointer: break;
    }
    return nullptr;
}

void Selector::receive_from_c(const hosted::CSignature& signature) {
    position_ = source_.position;
    for (std::size_t i = 0; i < signature.parameters.size(); ++i) {
        const Register parameter = function_.parameters[i];
        if (const Opcode conversion = conversion_from_c(signature.parameters[i]))
            emit(conversion, parameter, parameter);
    }
}

void Selector::select(const tac::CallImport& call) {
    const hosted::CSignature& signature = origin_.unit.imports[call.callee];
    if (signature.symbol == hosted::use_stack_symbol) {
        emit(isa().opcodes.use_stack, in_register(call.arguments.front()));
        return;
    }
    Call made{.result = result_,
              .import = ImportId(origin_.first_import + call.callee.index),
              .may_be_variadic = signature.dots || !signature.is_known};
    for (std::size_t i = 0; i < call.arguments.size(); ++i) {
        Register argument = to_c(call.arguments[i], signature.parameters[i]);
        const bool is_variadic_real = signature.dots && i >= *signature.dots && is_real(signature.parameters[i]);
        if (is_variadic_real && isa().opcodes.real_to_bits)
            argument = emit(isa().opcodes.real_to_bits, temporary(), argument);
        made.arguments.push_back(argument);
    }
    append(std::move(made));
    if (const Opcode conversion = result_ ? conversion_from_c(*signature.result) : nullptr)
        emit(conversion, result_, result_);
}

// Terminators

void Selector::select(const tac::Jump& jump) { end_block(Jump{{jump.target}}); }
void Selector::select(const tac::Exit&) { end_block(Halt{}); }

void Selector::select(const tac::Return& leave) {
    const std::optional<hosted::CSignature>& signature = origin_.unit.definitions[origin_.function].signature;
    if (!leave.value) return end_block(Return{});
    end_block(Return{signature ? to_c(*leave.value, *signature->result) : in_register(*leave.value)});
}

void Selector::select(const tac::Branch& branch) {
    const Condition test = is<tac::Integer>(branch.left)
                               ? condition(mirrored(branch.relation), branch.right, branch.left)
                               : condition(branch.relation, branch.left, branch.right);
    Branch made{test, {branch.if_true}, {branch.if_false}};
    if (branch.likelihood != tac::Likelihood::unknown) made.expected = branch.likelihood == tac::Likelihood::likely;
    made.counts = branch.counts;
    end_block(made);
}

}  // namespace cminus::native
