// Chooses Tiny Machine instructions for three-address code, one operation at a time (macro expansion).
//
//     j = add i, 1                           LDA j, 1(i)
//     x = load table[j]              =>      LD x, @table(j)
//     y = mul x, 7                           MUL y, x, #7
//     branch lt y, n -> a, b                 SUB t, y, n
//                                            JLT t, a else b, exact for y - n
//
// The registers are virtual. A comparison is a subtraction and a jump on its sign. Where that could overflow, the
// branch is marked as exact for `expand-comparisons`.
#include "passes/edit/machine.hpp"
#include "passes/pass.hpp"
#include "passes/targets/tm/emitter.hpp"

namespace cminus::tmir {
namespace {

// In the order of tac's enumerations.
constexpr std::array integer_opcodes{ADD, SUB, MUL, DIV, MOD};
constexpr std::array real_opcodes{ADDF, SUBF, MULF, DIVF};
constexpr std::array real_comparisons{LTF, LEF, LTF, LEF, EQF, EQF};
constexpr std::array read_opcodes{IN, INC, INF};
constexpr std::array write_opcodes{OUTI, OUTC, OUTF, OUTS, OUT};

template <class Enum>
constexpr Opcode pick(std::span<const Opcode> table, Enum choice) {
    return table[static_cast<std::size_t>(choice)];
}

/// Puts a constant on the right, and makes it zero if it can: `x < 1` is `x <= 0`.
tac::Branch normalised(tac::Branch branch) {
    using enum Relation;
    if (is<tac::Integer>(branch.left)) {
        std::swap(branch.left, branch.right);
        branch.relation = mirrored(branch.relation);
    }
    constexpr std::tuple<Relation, Word, Relation> rules[] = {{lt, 1, le}, {ge, 1, gt}, {gt, -1, ge}, {le, -1, lt}};
    for (const auto& [relation, bound, against_zero] : rules) {
        if (branch.relation != relation || tac::constant_of(branch.right) != bound) continue;
        branch.relation = against_zero;
        branch.right = tac::Integer{0};
    }
    return branch;
}

class Selector {
public:
    Selector(ModuleData& module, const tac::Function& source)
        : module_(module), source_(source), function_(declaration_of(source)), code_(function_, source.word_bits()) {
        function_.link = function_.add_value("link");
    }

    Selected::Function run() && {
        for (const BlockId block : source_.order) {
            code_.block = block;
            function_.order.push_back(block);
            function_[block].name = source_[block].name;
            function_[block].instructions.reserve(source_[block].instructions.size() + 1);
            for (const tac::Instruction& instruction : source_[block].instructions) {
                code_.position = instruction.position;
                result_ = {instruction.result};
                visit([&](const auto& node) { select(node); }, instruction.operation);
            }
            code_.position = tac::position_of(source_[block].terminator);
            visit([&](const auto& node) { select(node); }, source_[block].terminator);
        }
        remove_unreachable_blocks(function_);
        return std::move(function_);
    }

private:
    /// An operation that may fault or read runs even if nothing wants its result.
    Register result() { return result_ ? result_ : code_.temporary(); }
    Register in_register(const tac::Operand& operand) { return code_.in_register(operand); }
    bool is_real(const tac::Operand& operand) const { return source_.type_of(operand) == source_.real; }

    // Arithmetic

    void select(const tac::Copy& copy) { code_.at_sum(LDA, result(), copy.source, tac::Integer{0}); }

    void select(const tac::Binary& binary) {
        using enum tac::Arithmetic;
        const auto& [op, left, right] = binary;
        const tac::Real real_two{runtime::from_real(2, module_.machine.real_bits)};
        const tac::Operand two = is_real(left) ? tac::Operand(real_two) : tac::Integer{2};
        const bool has_constant = !is<ValueId>(left) || !is<ValueId>(right);
        if (op == mul && (left == two || right == two)) {
            const Register doubled = in_register(left == two ? right : left);
            code_.compute(is_real(left) ? ADDF : ADD, result(), doubled, doubled);
        } else if (is_real(left)) {
            code_.emit(Operation{pick(real_opcodes, op), result(), in_register(left), in_register(right)});
        } else if (op == add && has_constant) {
            code_.at_sum(LDA, result(), left, right);
        } else if (op == sub) {
            code_.subtract(result(), left, right);
        } else if (op == rem && !module_.machine.extended) {
            remainder_by_division(left, right);
        } else {
            code_.emit(Operation{pick(integer_opcodes, op), result(), in_register(left), in_register(right)});
        }
    }

    void remainder_by_division(const tac::Operand& left, const tac::Operand& right) {
        const Register dividend = in_register(left), divisor = in_register(right);
        const Register quotient = code_.compute(DIV, code_.temporary(), dividend, divisor);
        const Register product = code_.compute(MUL, code_.temporary(), quotient, divisor);
        code_.compute(SUB, result(), dividend, product);
    }

    void select(const tac::Convert& convert) {
        code_.emit(Operation{is_real(convert.source) ? FTOI : ITOF, result(), in_register(convert.source)});
    }

    // Comparisons as values

    void select(const tac::Compare& compare) {
        if (is_real(compare.left)) return compare_reals(compare);
        const bool overwrites_operand =
            tac::value_of(compare.left) == result_.value || tac::value_of(compare.right) == result_.value;
        const Register truth = overwrites_operand ? code_.temporary() : result();
        compare_integers(compare, truth);
        if (overwrites_operand) code_.emit(addressed(LDA, result(), {}, truth));
    }

    /// Sets one answer, and jumps over setting the other. For `!=`, the difference is itself the answer if it is zero.
    void compare_integers(const tac::Compare& compare, Register truth) {
        const bool asks_if_different = compare.relation == Relation::ne;
        const BlockId other = function_.add_block("other"), done = function_.add_block("compared");
        if (asks_if_different) {
            code_.subtract(truth, compare.left, compare.right);
            code_.end_block(Branch{{Relation::eq, truth}, {done}, {other}});
        } else {
            code_.emit(load_constant(truth, {.d = 1}));
            select(tac::Branch{compare.relation, compare.left, compare.right, done, other});
        }
        code_.block = other;
        code_.emit(load_constant(truth, {.d = asks_if_different ? 1 : 0}));
        code_.end_block(Jump{{done}});
        code_.block = done;
    }

    void compare_reals(const tac::Compare& compare) {
        using enum Relation;
        Register left = in_register(compare.left), right = in_register(compare.right);
        if (compare.relation == gt || compare.relation == ge) std::swap(left, right);
        const Register truth = compare.relation == ne ? code_.temporary() : result();
        code_.compute(pick(real_comparisons, compare.relation), truth, left, right);
        if (compare.relation == ne) code_.emit(Operation{SUB, result(), code_.constant({.d = 1}), truth});
    }

    // Memory

    void select(const tac::Load& load) {
        code_.at_sum(LD, result(), load.address.base, load.address.index, load.address.offset);
    }

    void select(const tac::Store& store) {
        code_.at_sum(ST, in_register(store.value), store.address.base, store.address.index, store.address.offset);
    }

    void fault_if(Relation relation, Register tested) { code_.emit(Check{{relation, tested}}); }

    void select(const tac::CheckLower& check) {
        const std::optional<Word> index = tac::constant_of(check.index);
        if (!index || *index < 0) fault_if(Relation::lt, in_register(check.index));
    }

    void select(const tac::CheckUpper& check) {
        const std::optional<Word> index = tac::constant_of(check.index);
        if (!index) {
            fault_if(Relation::ge, code_.subtract(code_.temporary(), check.index, check.length));
        } else if (*index == 0) {
            fault_if(Relation::le, in_register(check.length));
        } else {
            fault_if(Relation::le, code_.subtract(code_.temporary(), check.length, check.index));
        }
    }

    // Calls, input and output

    void select(const tac::Call& call) {
        Call made{.callee = call.callee, .result = result_};
        for (const tac::Operand& argument : call.arguments) made.arguments.push_back(in_register(argument));
        code_.emit(std::move(made));
    }

    void select(const tac::CallImport& call) {
        for (std::size_t i = 0; i < call.arguments.size(); ++i)
            code_.emit(addressed(ST, in_register(call.arguments[i]), argument_word(module_, i)));
        const Register arguments = code_.constant(argument_word(module_, 0));
        code_.emit(addressed(CALLC, result(), {.d = call.callee.index}, arguments));
    }

    void select(const tac::Read& read) { code_.compute(pick(read_opcodes, read.format), result()); }
    void select(const tac::Write& write) { code_.compute(pick(write_opcodes, write.format), in_register(write.value)); }
    void select(const tac::ArgumentCount&) { code_.compute(ARGC, result()); }
    void select(const tac::Argument& argument) { code_.emit(Operation{ARGV, result(), in_register(argument.index)}); }

    // Terminators

    void select(const tac::Jump& jump) { code_.end_block(Jump{{jump.target}}); }
    void select(const tac::Exit&) { code_.end_block(Halt{}); }
    void select(const tac::Return& leave) {
        code_.end_block(Return{leave.value ? in_register(*leave.value) : Register{}, function_.link});
    }

    void select(const tac::Branch& written) {
        const auto [relation, left, right, if_true, if_false, position, likelihood, counts] = normalised(written);
        const std::optional<Word> bound = tac::constant_of(right);
        const Register tested = bound == 0 ? in_register(left) : code_.subtract(code_.temporary(), left, right);
        Branch branch{{relation, tested}, {if_true}, {if_false}};
        if (likelihood != tac::Likelihood::unknown) branch.expected = likelihood == tac::Likelihood::likely;
        branch.counts = counts;
        const bool may_be_fooled = bound != 0 && relation != Relation::eq && relation != Relation::ne;
        if (may_be_fooled)
            branch.exact = {in_register(left), bound ? Register{} : in_register(right), bound.value_or(0)};
        code_.end_block(branch);
    }

    ModuleData& module_;
    const tac::Function& source_;
    Selected::Function function_;
    Emitter code_;
    Register result_;  ///< Of the instruction at hand.
};

/// The code that runs first: it stores the initial data that the classic machine cannot load, and calls the entry.
tac::Function start_function(const tac::Module& module) {
    const tac::Function& entry = module.functions[module.entry];
    tac::Function start{.name = std::string(start_name), .integer = entry.integer, .real = entry.real};
    tac::Block& block = start[start.add_block("entry")];
    for (const GlobalId id : module.globals.ids()) {
        const tac::Global& global = module.globals[id];
        global.initial.for_each([&](Word offset, const tac::Operand& word) {
            if (module.machine.extended || tac::constant_of(word) == 0) return;
            block.instructions.push_back({{}, tac::Store{{id, tac::Integer{offset}}, word}, global.position});
        });
    }
    const ValueId status =
        module.result_is_status && entry.result ? start.add_value("status", start.integer) : ValueId{};
    block.instructions.push_back({status, tac::Call{module.entry}, entry.position});
    return start;
}

/// Nothing calls the start, and it halts with the result of its call.
void make_it_halt(Selected::Function& start) {
    start.link = {};
    Selected::Block& block = start[start.entry()];
    block.terminator.node = Halt{get<Call>(block.instructions.back().node).result};
}

Global select_global(const tac::Global& from, const runtime::Machine& machine) {
    Global global{from.name, from.type, from.words, {}, from.position};
    if (!machine.extended) return global;
    from.initial.for_each(
        [&](Word offset, const tac::Operand& word) { global.initial.add(offset, as_constant(word)->d); });
    return global;
}

}  // namespace

Selected select_instructions(tac::Module source, Context& /*context*/) {
    Selected module{
        {&tiny_machine, source.source_name, source.machine, std::move(source.strings), std::move(source.imports)}};
    for (const tac::Global& global : source.globals) module.globals.add(select_global(global, source.machine));
    const tac::Function start = start_function(source);
    for (tac::Function& function : source.functions) {
        module.functions.add(Selector(module, function).run());
        function = {};  // The next function can have its memory.
    }
    module.start = module.functions.add(Selector(module, start).run());
    make_it_halt(module.functions[module.start]);
    return module;
}

}  // namespace cminus::tmir
