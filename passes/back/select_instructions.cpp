// Chooses Tiny Machine instructions for three-address code, one operation at a time, on virtual registers.
//
// `LDA` adds a constant, and an address holds a symbol, an offset and one register. Any other constant operand becomes
// a value that nothing defines, which the allocator loads where it sees fit. A comparison is a subtraction and a jump
// on its sign; where that could overflow, the branch is marked as exact for `expand-comparisons`.

#include <map>

#include "ir/mir/addressing.hpp"
#include "ir/mir/edit.hpp"
#include "ir/tac/tac.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

template <class Enum, std::size_t Size>
constexpr Opcode pick(const Opcode (&table)[Size], Enum choice) {
    return table[static_cast<std::size_t>(choice)];
}

// In the order of tac's enumerations.
constexpr Opcode integer_opcodes[] = {Opcode::ADD, Opcode::SUB, Opcode::MUL, Opcode::DIV, Opcode::MOD};
constexpr Opcode real_opcodes[] = {Opcode::ADDF, Opcode::SUBF, Opcode::MULF, Opcode::DIVF};
constexpr Opcode jump_opcodes[] = {Opcode::JLT, Opcode::JLE, Opcode::JGT, Opcode::JGE, Opcode::JEQ, Opcode::JNE};
constexpr Opcode real_comparisons[] = {Opcode::LTF, Opcode::LEF, Opcode::LTF, Opcode::LEF, Opcode::EQF, Opcode::EQF};
constexpr Opcode read_opcodes[] = {Opcode::IN, Opcode::INC, Opcode::INF};
constexpr Opcode write_opcodes[] = {Opcode::OUTI, Opcode::OUTC, Opcode::OUTF, Opcode::OUTS, Opcode::OUT};

/// None for a value.
std::optional<Constant> as_constant(const tac::Operand& operand) {
    using Result = std::optional<Constant>;
    return match(
        operand, [](ValueId) -> Result { return std::nullopt; },
        [](tac::Integer integer) -> Result { return Constant{.d = integer.value}; },
        [](tac::Real real) -> Result { return Constant{.d = real.bits}; },
        [](StringId string) -> Result { return Constant{.d = string.index}; },
        [](OneOf<GlobalId, SlotId> auto symbol) -> Result { return Constant{symbol}; });
}

class Selector {
public:
    Selector(Module& module, const tac::Function& source) : module_(module), source_(source) {}

    Function run() {
        declare();
        for (const BlockId block : source_.order) {
            function_.order.push_back(block_ = block);
            function_[block].name = source_[block].name;
            function_[block].instructions.reserve(source_[block].instructions.size() + 1);
            for (const tac::Instruction& instruction : source_[block].instructions) {
                position_ = instruction.position;
                result_ = {instruction.result};
                visit([&](const auto& node) { select(node); }, instruction.operation);
            }
            position_ = tac::position_of(source_[block].terminator);
            end_block(visit([&](const auto& node) { return finish(node); }, source_[block].terminator));
        }
        remove_unreachable_blocks(function_);
        return std::move(function_);
    }

private:
    /// Values, slots and blocks keep their ids.
    void declare() {
        function_.name = source_.name;
        function_.position = source_.position;
        function_.blocks.resize(source_.blocks.size());
        function_.values.reserve(2 * source_.values.size());
        for (const tac::Value& value : source_.values) function_.add_value(value.name);
        for (const tac::Slot& slot : source_.slots) function_.slots.add({slot.name, slot.words});
        for (const ValueId parameter : source_.parameters) function_.parameters.push_back({parameter});
        function_.link = function_.add_value("link");
        for (const tac::Variable& from : source_.variables) {
            Variable variable{{.name = from.name,
                               .scalar = from.type.scalar,
                               .dimensions = from.type.dimensions,
                               .first_line = from.first_line,
                               .last_line = from.last_line}};
            if (from.home) variable.value = tac::value_of(*from.home);
            if (from.home && is<SlotId>(*from.home)) variable.slot = get<SlotId>(*from.home);
            variable.description.by_reference = variable.value && !from.type.dimensions.empty();
            function_.variables.push_back(std::move(variable));
        }
    }

    Instruction& emit(Instruction instruction) {
        return function_[block_].instructions.emplace_back(std::move(instruction));
    }
    Register emit(Opcode opcode, Register r, Register s = {}, Register t = {}) {
        return emit(operation(opcode, r, s, t, position_)).r;
    }
    void end_block(Terminator end) { function_[block_].terminator = std::move(end); }
    Register temporary() { return function_.add_value("t"); }
    /// An operation that may fault or read runs even if nothing wants its result.
    Register result() { return result_ ? result_ : temporary(); }
    Word negated(Word word) const { return runtime::subtract(0, word, source_.word_bits()); }

    Register constant(const Constant& wanted) {
        const auto* global = get_if<GlobalId>(&wanted.symbol);
        const auto* slot = get_if<SlotId>(&wanted.symbol);
        ValueId& value = constants_[{global ? *global : GlobalId{}, slot ? *slot : SlotId{}, wanted.d}];
        if (!value) value = function_.values.add({"constant", wanted});
        return {value};
    }

    Register in_register(const tac::Operand& operand) {
        const std::optional<Constant> fixed = as_constant(operand);
        return fixed ? constant(*fixed) : Register{tac::value_of(operand)};
    }

    /// `OPCODE r,d(s)` for the address `left + right + offset`, of which only `left` may be a symbol.
    void emit_sum(Opcode opcode, Register r, const tac::Operand& left, const tac::Operand& right, Word offset) {
        Constant d = as_constant(left).value_or(Constant{});
        const Word more = runtime::add(offset, as_constant(right).value_or(Constant{}).d, source_.word_bits());
        d.d = runtime::add(d.d, more, source_.word_bits());
        const Register first{tac::value_of(left)}, second{tac::value_of(right)};
        const Register s = first && second ? emit(Opcode::ADD, temporary(), first, second) : first ? first : second;
        emit(opcode == Opcode::LDA && !s ? load_constant(r, d, position_) : addressed(opcode, r, d, s, position_));
    }

    Register subtract(Register into, const tac::Operand& left, const tac::Operand& right) {
        const std::optional<Word> number = tac::constant_of(right);
        if (!number) return emit(Opcode::SUB, into, in_register(left), in_register(right));
        emit_sum(Opcode::LDA, into, left, tac::Integer{negated(*number)}, 0);
        return into;
    }

    void select(const tac::Copy& copy) { emit_sum(Opcode::LDA, result(), copy.source, tac::Integer{0}, 0); }

    void select(const tac::Binary& binary) {
        using enum tac::Arithmetic;
        const auto& [op, left, right] = binary;
        const bool reals = source_.type_of(left) == tac::Type::f32;
        const tac::Operand two = reals ? tac::Operand(tac::Real{runtime::from_float(2)}) : tac::Integer{2};
        if (op == mul && (left == two || right == two)) {
            const Register doubled = in_register(left == two ? right : left);
            emit(reals ? Opcode::ADDF : Opcode::ADD, result(), doubled, doubled);
        } else if (reals) {
            emit(pick(real_opcodes, op), result(), in_register(left), in_register(right));
        } else if (op == add && !(is<ValueId>(left) && is<ValueId>(right))) {
            emit_sum(Opcode::LDA, result(), left, right, 0);
        } else if (op == sub) {
            subtract(result(), left, right);
        } else if (op == rem && !module_.machine.extended) {
            const Register quotient = emit(Opcode::DIV, temporary(), in_register(left), in_register(right));
            const Register product = emit(Opcode::MUL, temporary(), quotient, in_register(right));
            emit(Opcode::SUB, result(), in_register(left), product);
        } else {
            emit(pick(integer_opcodes, op), result(), in_register(left), in_register(right));
        }
    }

    void compare_reals(const tac::Compare& compare) {
        using enum tac::Relation;
        Register left = in_register(compare.left), right = in_register(compare.right);
        if (compare.relation == gt || compare.relation == ge) std::swap(left, right);
        const Register truth = compare.relation == ne ? temporary() : result();
        emit(pick(real_comparisons, compare.relation), truth, left, right);
        if (compare.relation == ne) emit(Opcode::SUB, result(), constant({.d = 1}), truth);
    }

    /// Sets one answer, and jumps over setting the other. For `!=`, the difference is itself the answer if it is zero.
    void select(const tac::Compare& compare) {
        if (source_.type_of(compare.left) == tac::Type::f32) return compare_reals(compare);
        const bool differs = compare.relation == tac::Relation::ne;
        const bool overwrites =
            tac::value_of(compare.left) == result_.value || tac::value_of(compare.right) == result_.value;
        const Register truth = overwrites ? temporary() : result();
        const BlockId other = function_.add_block("other"), done = function_.add_block("compared");
        if (differs) {
            subtract(truth, compare.left, compare.right);
            end_block(branch_on(Opcode::JEQ, truth, done, other, position_));
        } else {
            emit(load_constant(truth, {.d = 1}, position_));
            end_block(finish(tac::Branch{compare.relation, compare.left, compare.right, done, other}));
        }
        function_[other].instructions = {load_constant(truth, {.d = differs ? 1 : 0}, position_)};
        function_[other].terminator = jump_to(done, position_);
        block_ = done;
        if (overwrites) emit(addressed(Opcode::LDA, result(), {}, truth, position_));
    }

    void select(const tac::Convert& convert) {
        const bool from_real = source_.type_of(convert.source) == tac::Type::f32;
        emit(from_real ? Opcode::FTOI : Opcode::ITOF, result(), in_register(convert.source));
    }

    void select(const tac::Load& load) {
        emit_sum(Opcode::LD, result(), load.address.base, load.address.index, load.address.offset);
    }
    void select(const tac::Store& store) {
        emit_sum(Opcode::ST, in_register(store.value), store.address.base, store.address.index, store.address.offset);
    }

    void emit_check(Opcode fails, Register tested) {
        emit({.kind = Kind::check, .opcode = fails, .r = tested, .position = position_});
    }
    void select(const tac::CheckLower& check) {
        if (tac::constant_of(check.index).value_or(-1) < 0) emit_check(Opcode::JLT, in_register(check.index));
    }
    void select(const tac::CheckUpper& check) {
        if (tac::constant_of(check.index) == 0) return emit_check(Opcode::JLE, in_register(check.length));
        if (is<tac::Integer>(check.index))
            return emit_check(Opcode::JLE, subtract(temporary(), check.length, check.index));
        emit_check(Opcode::JGE, subtract(temporary(), check.index, check.length));
    }

    void select(const tac::Call& call) {
        Instruction& made = emit({.kind = Kind::call, .r = result_, .symbol = call.callee, .position = position_});
        for (const tac::Operand& argument : call.arguments) made.arguments.push_back(in_register(argument));
    }
    void select(const tac::CallImport& call) {
        for (std::size_t i = 0; i < call.arguments.size(); ++i) {
            emit(addressed(Opcode::ST, in_register(call.arguments[i]), argument_word(module_, i), {}, position_));
        }
        emit(addressed(Opcode::CALLC, result(), {.d = call.callee.index}, constant(argument_word(module_, 0)),
                       position_));
    }

    void select(const tac::Read& read) { emit(pick(read_opcodes, read.format), result()); }
    void select(const tac::Write& write) { emit(pick(write_opcodes, write.format), in_register(write.value)); }
    void select(const tac::ArgumentCount&) { emit(Opcode::ARGC, result()); }
    void select(const tac::Argument& argument) { emit(Opcode::ARGV, result(), in_register(argument.index)); }

    Terminator finish(const tac::Jump& jump) const { return jump_to(jump.target, position_); }
    Terminator finish(const tac::Exit&) const { return {{.kind = Kind::halt, .position = position_}}; }
    Terminator finish(const tac::Return& leave) {
        const Register value = leave.value ? in_register(*leave.value) : Register{};
        return {{.kind = Kind::returns, .opcode = Opcode::LDA, .s = function_.link, .t = value, .position = position_}};
    }

    /// Puts a constant on the right, and makes it zero if it can: `x < 1` is `x <= 0`.
    static void normalise(tac::Branch& branch) {
        using enum tac::Relation;
        if (is<tac::Integer>(branch.left)) {
            std::swap(branch.left, branch.right);
            branch.relation = tac::mirrored(branch.relation);
        }
        constexpr std::tuple<tac::Relation, Word, tac::Relation> rules[] = {
            {lt, 1, le}, {ge, 1, gt}, {gt, -1, ge}, {le, -1, lt}};
        for (const auto& [relation, bound, against_zero] : rules) {
            if (branch.relation != relation || tac::constant_of(branch.right) != bound) continue;
            branch.relation = against_zero;
            branch.right = tac::Integer{0};
        }
    }

    Terminator finish(tac::Branch branch) {
        normalise(branch);
        const std::optional<Word> bound = tac::constant_of(branch.right);
        const Register tested =
            bound == 0 ? in_register(branch.left) : subtract(temporary(), branch.left, branch.right);
        Terminator end =
            branch_on(pick(jump_opcodes, branch.relation), tested, branch.if_true, branch.if_false, position_);
        if (branch.likelihood != tac::Likelihood::unknown) end.expected = branch.likelihood == tac::Likelihood::likely;
        if (bound != 0 && branch.relation != tac::Relation::eq && branch.relation != tac::Relation::ne) {
            end.s = in_register(branch.left);
            end.t = bound ? Register{} : in_register(branch.right);
            end.d = bound.value_or(0);
        }
        return end;
    }

    Module& module_;
    const tac::Function& source_;
    Function function_;
    std::map<std::tuple<GlobalId, SlotId, Word>, ValueId> constants_;
    BlockId block_;
    Position position_;
    Register result_;
};

/// The code that runs first: it stores the initial data that the classic machine cannot load, calls the entry, and
/// stops.
tac::Function start_function(const tac::Module& module) {
    const tac::Function& entry = module.functions[module.entry];
    tac::Function start{.name = std::string(start_name), .integer = entry.integer};
    tac::Block& block = start[start.add_block("entry")];
    for (const GlobalId id : module.globals.ids()) {
        const tac::Global& global = module.globals[id];
        for (Word i = 0; i < std::ssize(global.initial) && !module.machine.extended; ++i) {
            if (tac::constant_of(global.initial[i]) == 0) continue;
            block.instructions.push_back({{}, tac::Store{{id, tac::Integer{i}}, global.initial[i]}, global.position});
        }
    }
    const ValueId status =
        module.result_is_status && entry.result ? start.add_value("status", start.integer) : ValueId{};
    block.instructions.push_back({status, tac::Call{module.entry}, entry.position});
    return start;
}

Global select_global(const tac::Global& from, const runtime::Machine& machine) {
    Global global{{.name = from.name, .scalar = from.type.scalar, .dimensions = from.type.dimensions},
                  from.words,
                  {},
                  from.position};
    if (machine.extended) {
        for (const tac::Operand& word : from.initial) global.initial.push_back(as_constant(word)->d);
    }
    return global;
}

}  // namespace

Module select_instructions(tac::Module source, Context&) {
    Module module{source.source_name, source.machine, std::move(source.strings), std::move(source.imports)};
    for (const tac::Global& global : source.globals) module.globals.add(select_global(global, source.machine));
    const tac::Function prelude = start_function(source);
    for (tac::Function& function : source.functions) {
        module.functions.add(Selector(module, function).run());
        function = {};  // The next function can have its memory.
    }

    module.start = module.functions.add(Selector(module, prelude).run());
    Function& start = module.functions[module.start];
    start.link = {};
    Block& block = start[start.entry()];
    block.terminator.r = block.instructions.back().r;
    if (block.terminator.r) block.terminator.opcode = Opcode::EXIT;
    return module;
}

}  // namespace cminus::mir
