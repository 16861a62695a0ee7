// Writes the program as LLVM's textual IR.
//
//     t = mul i, 2                   %i.1 = load i32, i32* %i
//     i = add t, 1           =>      %t = mul i32 %i.1, 2
//                                    %i.2 = add i32 %t, 1
//                                    store i32 %i.2, i32* %i
//
// Nothing here is undefined in LLVM's sense: sums wrap, a divisor is tested first, and conversions saturate.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ir/analysis/graph.hpp"
#include "ir/assembly.hpp"
#include "passes/pass.hpp"
#include "passes/targets/llvm/function_text.hpp"
#include "runtime/outcome.hpp"

namespace cminus::llvm {
namespace {

using hosted::CSignature;
using hosted::CType;

// In the order of tac's enumerations.
constexpr std::array integer_operations{"add", "sub", "mul", "sdiv", "srem"};
constexpr std::array real_operations{"fadd", "fsub", "fmul", "fdiv"};
constexpr std::array integer_relations{"slt", "sle", "sgt", "sge", "eq", "ne"};
constexpr std::array real_relations{"olt", "ole", "ogt", "oge", "oeq", "une"};

template <class Table, class Enum>
std::string_view pick(const Table& table, Enum choice) {
    return table[static_cast<std::size_t>(choice)];
}

/// How C widens a narrow argument or result, with a space after it.
std::string_view extension_of(CType type) {
    return type == CType::boolean ? "zeroext " : type == CType::character || type == CType::int32 ? "signext " : "";
}

class FunctionWriter : FunctionText {
public:
    FunctionWriter(LlvmFile& file, const hosted::Unit& unit, const UnitSpelling& spelling, FunctionId id)
        : FunctionText(file, spelling, unit.code.functions[id]), unit_(unit), definition_(unit.definitions[id]) {}

    void run() {
        const Graph graph(function_);
        begin_function(graph);
        for (const BlockId block : graph.reverse_postorder()) {
            if (block != function_.entry()) place(labels_[block]);
            for (const tac::Instruction& instruction : function_[block].instructions) {
                line_ = instruction.position.line;
                result_ = instruction.result;
                visit([this](const auto& node) { this->write(node); }, instruction.operation);
            }
            line_ = tac::position_of(function_[block].terminator).line;
            visit([this](const auto& node) { this->write(node); }, function_[block].terminator);
        }
        file_.listing.add("}");
        file_.listing.function.clear();
    }

private:
    // The start

    void begin_function(const Graph& graph) {
        const std::optional<CSignature>& signature = definition_.signature;
        std::vector<Typed> parameters;
        std::vector<std::string> heading;
        for (std::size_t i = 0; i < function_.parameters.size(); ++i) {
            const ValueId value = function_.parameters[i];
            parameters.push_back({signature ? type_name(signature->parameters[i]) : type_of(value),
                                  '%' + claim(function_.values[value].name)});
            heading.push_back(parameters.back().whole());
        }
        const bool is_start = definition_.symbol == hosted::start_symbol;  // Its frame must be on the new stack.
        has_lines_ = file_.debug && function_.position.line != 0;
        line_ = function_.position.line;
        file_.listing.add("");
        file_.listing.function = function_.name;
        file_.listing.add(fmt::format("define {}{}{} @{}({}){} #0{} {{", definition_.is_exported ? "" : "internal ",
                                      signature && signature->result ? extension_of(*signature->result) : "",
                                      result_type(function_, definition_), definition_.symbol, fmt::join(heading, ", "),
                                      is_start ? " noinline" : "",
                                      has_lines_ ? file_.debug->begin_function(function_.name, line_) : ""),
                          line_);
        place(labels_[function_.entry()]);
        allocate_memory(graph);
        for (std::size_t i = 0; i < parameters.size(); ++i) assign(function_.parameters[i], parameters[i]);
        if (definition_.checks_stack) check_stack();
    }

    std::string result_type(const tac::Function& function, const hosted::Definition& definition) const {
        if (!function.result) return "void";
        return definition.signature ? type_name(*definition.signature->result) : spelling_.type_name(*function.result);
    }

    void check_stack() {
        file_.declarations.insert("declare i8* @llvm.frameaddress.p0i8(i32)");
        const Typed frame = converted(compute("i8*", "call i8* @llvm.frameaddress.p0i8(i32 0)"), "i64");
        const Typed limit = compute("i64", fmt::format("load i64, i64* @{}", hosted::stack_limit_symbol));
        fault_if(compare("ult", frame, limit.text), runtime::FaultKind::stack);
    }

    // Arithmetic

    Typed compare(std::string_view relation, const Typed& left, const std::string& right) {
        return compute("i1", fmt::format("{} {} {}, {}", left.type.starts_with('i') ? "icmp" : "fcmp", relation,
                                         left.whole(), right));
    }

    Typed compare(tac::Relation relation, const tac::Operand& left, const tac::Operand& right) {
        const Typed first = use(left), second = use(right);
        return compare(pick(tac::is_real(function_.type_of(left)) ? real_relations : integer_relations, relation),
                       first, second.text);
    }

    void fault_if(const Typed& fails, runtime::FaultKind kind) {
        const std::string fault = claim("fault"), passed = claim("passed");
        emit("br {}, label %{}, label %{}", fails.whole(), fault, passed);
        place(fault);
        emit("call void @{}{}(i64 {})", hosted::fault_prefix, pick(runtime::fault_words, kind), line_);
        emit("unreachable");
        place(passed);
    }

    Typed operate(std::string_view operation, const Typed& left, const std::string& right) {
        return compute(left.type, fmt::format("{} {}, {}", operation, left.whole(), right));
    }

    Typed select(const Typed& condition, const std::string& if_true, const Typed& if_false) {
        return compute(if_false.type, fmt::format("select {}, {} {}, {}", condition.whole(), if_false.type, if_true,
                                                  if_false.whole()));
    }

    /// The smallest integer over -1 is undefined in LLVM, so this divides its negation by 1.
    Typed divide(const tac::Binary& binary, Typed left, Typed right) {
        if (hosted::may_divide_by_zero(binary)) fault_if(compare("eq", right, "0"), runtime::FaultKind::zero);
        if (tac::constant_of(binary.right).value_or(-1) == -1) {
            const Typed is_minus_one = compare("eq", right, "-1");
            left = select(is_minus_one, operate("sub", {left.type, "0"}, left.text).text, left);
            right = select(is_minus_one, "1", right);
        }
        return operate(pick(integer_operations, binary.op), left, right.text);
    }

    Typed element(const Typed& base, const Typed& index) {
        return compute(base.type,
                       fmt::format("getelementptr {}, {}, {}", spelling_.word(), base.whole(), index.whole()));
    }

    void write(const tac::Copy& copy) { assign(result_, use(copy.source)); }

    void write(const tac::Binary& binary) {
        const tac::Type type = function_.type_of(binary.left);
        const Typed left = use(binary.left), right = use(binary.right);
        if (type == tac::Type::ptr) return assign(result_, element(left, right));
        if (tac::is_real(type)) return assign(result_, operate(pick(real_operations, binary.op), left, right.text));
        if (binary.op == tac::Arithmetic::div || binary.op == tac::Arithmetic::rem)
            return assign(result_, divide(binary, left, right));
        assign(result_, operate(pick(integer_operations, binary.op), left, right.text));
    }

    void write(const tac::Compare& comparison) {
        assign(result_, compare(comparison.relation, comparison.left, comparison.right));
    }

    void write(const tac::Convert& convert) {
        const Typed source = use(convert.source);
        const std::string real = spelling_.type_name(function_.real), word = spelling_.word();
        if (source.type != real)
            return assign(result_, compute(real, fmt::format("sitofp {} to {}", source.whole(), real)));
        const std::string saturate = fmt::format("{0} @llvm.fptosi.sat.{0}.f{1}", word, tac::bits_of(function_.real));
        file_.declarations.insert(fmt::format("declare {}({})", saturate, real));
        assign(result_, compute(word, fmt::format("call {}({})", saturate, source.whole())));
    }

    // Memory

    Typed pointer_to(const std::string& type, const tac::Address& address) {
        Typed pointer = use(address.base);
        if (const std::optional<Word> index = tac::constant_of(address.index)) {
            const Word sum = runtime::add(*index, address.offset, function_.word_bits());
            if (sum != 0) pointer = element(pointer, use(tac::Integer{sum}));
        } else {
            const Typed first = use(address.index);
            pointer =
                element(pointer, address.offset == 0 ? first : operate("add", first, fmt::to_string(address.offset)));
        }
        return converted(pointer, type + '*');
    }

    void write(const tac::Load& load) {
        if (!result_) return;
        const std::string type = type_of(result_);
        assign(result_, compute(type, fmt::format("load {}, {}", type, pointer_to(type, load.address).whole())));
    }

    void write(const tac::Store& store) {
        const Typed value = use(store.value);
        emit("store {}, {}", value.whole(), pointer_to(value.type, store.address).whole());
    }

    void write(const tac::CheckLower& check) {
        fault_if(compare(tac::Relation::lt, check.index, tac::Integer{0}), runtime::FaultKind::subscript);
    }

    void write(const tac::CheckUpper& check) {
        fault_if(compare(tac::Relation::ge, check.index, check.length), runtime::FaultKind::subscript);
    }

    // Calls

    void finish_call(const std::string& type, const std::string& call) {
        if (type == "void") return emit("{}", call);
        assign(result_, compute(type, call));
    }

    void call_by_signature(const CSignature& signature, const std::vector<tac::Operand>& operands) {
        std::vector<std::string> arguments;
        for (std::size_t i = 0; i < operands.size(); ++i) {
            const Typed argument = converted(use(operands[i]), type_name(signature.parameters[i]));
            arguments.push_back(
                fmt::format("{} {}{}", argument.type, extension_of(signature.parameters[i]), argument.text));
        }
        const std::string result = signature.result ? type_name(*signature.result) : "void";
        // A tail call would go back to the old stack.
        finish_call(result, fmt::format("{}call {} {}({})", signature.symbol == hosted::start_symbol ? "notail " : "",
                                        signature.dots ? function_type(signature) : result, file_.callee(signature),
                                        fmt::join(arguments, ", ")));
    }

    void write(const tac::Call& call) {
        const hosted::Definition& callee = unit_.definitions[call.callee];
        if (callee.signature) return call_by_signature(*callee.signature, call.arguments);
        std::vector<std::string> arguments;
        for (const tac::Operand& argument : call.arguments) arguments.push_back(use(argument).whole());
        const std::string result = result_type(unit_.code.functions[call.callee], callee);
        finish_call(result, fmt::format("call {} @{}({})", result, callee.symbol, fmt::join(arguments, ", ")));
    }

    void write(const tac::CallImport& call) {
        const CSignature& signature = unit_.imports[call.callee];
        if (signature.symbol != hosted::use_stack_symbol) return call_by_signature(signature, call.arguments);
        file_.declarations.insert("declare void @llvm.stackrestore(i8*)");
        emit("call void @llvm.stackrestore({})", converted(use(call.arguments.front()), "i8*").whole());
    }

    /// `call-runtime` has replaced these.
    void write(const OneOf<tac::Read, tac::Write, tac::ArgumentCount, tac::Argument> auto&) {}

    // Terminators

    void write(const tac::Jump& jump) { emit("br label %{}", labels_[jump.target]); }
    void write(const tac::Exit&) { emit("unreachable"); }

    void write(const tac::Branch& branch) {
        result_ = {};
        emit("br {}, label %{}, label %{}{}", compare(branch.relation, branch.left, branch.right).whole(),
             labels_[branch.if_true], labels_[branch.if_false], branch_weights(branch.counts));
    }

    void write(const tac::Return& leave) {
        result_ = {};
        if (!leave.value) return emit("ret void");
        emit("ret {}", converted(use(*leave.value), result_type(function_, definition_)).whole());
    }

    const hosted::Unit& unit_;
    const hosted::Definition& definition_;
};

}  // namespace

LlvmText emit_llvm(hosted::Module module, Context& context) {
    LlvmFile file;
    const std::string source_name = std::move(module.program().code.source_name);
    if (context.output.for_debugger) file.debug.emplace(source_name);
    for (const hosted::Unit& unit : module.units) {
        for (const hosted::Definition& definition : unit.definitions) {
            if (definition.signature) file.types[definition.symbol] = function_type(*definition.signature);
        }
    }

    file.listing.add(fmt::format(R"(source_filename = "{}")", escaped(source_name)));
    for (std::size_t number = 0; number < module.units.size(); ++number) {
        const hosted::Unit& unit = module.units[number];
        const UnitSpelling spelling(unit, number);
        file.listing.add("");
        spelling.define_data(file.listing);
        for (const FunctionId id : unit.code.functions.ids()) FunctionWriter(file, unit, spelling, id).run();
    }
    file.listing.add("");
    for (const std::string& declaration : file.declarations) file.listing.add(declaration);
    // A program may give its own functions the names of C's.
    file.listing.add(R"(attributes #0 = { nounwind uwtable "no-builtins" })");
    if (file.debug) file.debug->write(file.listing);
    return {std::move(file.listing)};
}

}  // namespace cminus::llvm
