// The verifier's second round: each instruction has the operands and the result that instruction.hpp asks for, and the
// module's machine can carry it out. See problems.hpp.
#include <fmt/format.h>

#include "ir/three_address/problems.hpp"

namespace cminus::tac {
namespace {

template <class BlockType>
class TypeChecker {
public:
    TypeChecker(const ModuleOf<BlockType>& module, FunctionId id)
        : module_(module),
          function_(module.functions[id]),
          integer_(function_.integer),
          real_(function_.real),
          place_{id} {}

    void run() {
        check_signature();
        for_each_item(function_, place_.function, [&](const Place& place, const auto& item) {
            place_ = place;
            check(item);
        });
    }

private:
    void check_signature() const {
        require(integer_ == integer_of(module_.machine), place_, "the function's integers are not the machine's words");
        require(real_ == real_of(module_.machine), place_, "the function's floats are not the machine's");
        for (const ValueId value : function_.values.ids()) check_available(function_.values[value].type);
        if (function_.result) check_available(*function_.result);
        require(function_.result != Type::ptr, place_, "a function cannot return a ptr");
        if (place_.function != module_.entry) return;
        require(function_.parameters.empty(), place_, "the entry function takes no parameters");
        require(!module_.result_is_status || function_.result == integer_, place_, "an exit status must be an integer");
    }

    void check_available(Type type) const {
        if (type == real_) return on_extended(spell(real_));
        require(!is_real(type), place_, "a float must have the width that the machine names");
        require(type == integer_ || type == Type::ptr, place_, "an integer must have the size of the machine's word");
    }

    void on_extended(std::string_view what) const {
        if (!module_.machine.extended) throw Problem{place_, fmt::format("{} needs the extended machine", what)};
    }

    void expect(const Operand& operand, Type wanted) const {
        const Type type = function_.type_of(operand);
        if (type == wanted) return;
        const ValueId value = value_of(operand);
        throw Problem{place_,
                      fmt::format("{}is {} where {} is needed", value ? "" : "an operand ", spell(type), spell(wanted)),
                      value};
    }

    /// The type of an operand that may be an integer or a float.
    Type number(const Operand& operand) const {
        if (function_.type_of(operand) == real_) return real_;
        expect(operand, integer_);
        return integer_;
    }

    Type type_for(Format format) const { return format == Format::real ? real_ : integer_; }
    Type type_for(runtime::Scalar scalar) const { return scalar == runtime::Scalar::real ? real_ : integer_; }

    void check(const ssa::Phi& phi) const {
        for (const auto& input : phi.inputs) expect(input.value, function_.type_of(phi.result));
    }

    void check(const Instruction& instruction) const {
        const ValueId result = instruction.result;
        const Type declared = result ? function_.type_of(result) : integer_;
        const std::optional<Type> given = visit(
            [&](const auto& node) -> std::optional<Type> { return gives(node, declared); }, instruction.operation);
        if (result) {
            require(given.has_value(), place_, "is set by an instruction that gives no value", result);
            expect(result, *given);
        } else {
            const bool may_drop = is<Call>(instruction.operation) || is<CallImport>(instruction.operation);
            require(!given || may_drop, place_, "this instruction needs a result");
        }
    }

    // Each `gives` checks an operation's operands and returns its type. Some go by the `declared` type of the result.

    Type gives(const Copy& node, Type) const { return function_.type_of(node.source); }

    Type gives(const Binary& node, Type) const {
        const Type type = function_.type_of(node.left);
        expect(node.right, type == Type::ptr ? integer_ : type);
        require(type != Type::ptr || node.op == Arithmetic::add, place_, "a ptr can only be added to");
        require(type != real_ || node.op != Arithmetic::rem, place_, "floats have no remainder");
        return type;
    }

    Type gives(const Compare& node, Type) const {
        expect(node.right, number(node.left));
        return integer_;
    }

    Type gives(const Convert& node, Type) const { return number(node.source) == real_ ? integer_ : real_; }

    Type gives(const Load& node, Type declared) const {
        check_address(node.address);
        require(declared != Type::ptr, place_, "a ptr is never in memory");
        return declared;
    }

    std::nullopt_t gives(const Store& node, Type) const {
        check_address(node.address);
        require(function_.type_of(node.value) != Type::ptr, place_, "a ptr is never in memory");
        return std::nullopt;
    }

    std::nullopt_t gives(const CheckLower& node, Type) const {
        expect(node.index, integer_);
        return std::nullopt;
    }

    std::nullopt_t gives(const CheckUpper& node, Type) const {
        expect(node.index, integer_);
        expect(node.length, integer_);
        return std::nullopt;
    }

    std::optional<Type> gives(const Call& node, Type) const {
        const auto& callee = module_.functions[node.callee];
        require(!module_.export_of(callee.name), place_, "only C may call the wrapper of an export");
        std::vector<Type> types;
        for (const ValueId parameter : callee.parameters) types.push_back(callee.type_of(parameter));
        check_arguments(node.arguments, types);
        return callee.result;
    }

    std::optional<Type> gives(const CallImport& node, Type) const {
        const runtime::Import& callee = module_.imports[node.callee.index];
        std::vector<Type> types;
        for (const auto& [scalar, array] : callee.parameters) {
            if (array) types.push_back(Type::ptr);
            types.push_back(array ? integer_ : type_for(scalar));
        }
        check_arguments(node.arguments, types);
        return callee.result ? std::optional(type_for(*callee.result)) : std::nullopt;
    }

    Type gives(const Read& node, Type) const {
        require(node.format <= Format::real, place_, "only an integer, a character or a real can be read");
        if (node.format != Format::integer) on_extended("this format");
        return type_for(node.format);
    }

    std::nullopt_t gives(const Write& node, Type) const {
        if (node.format != Format::line) on_extended("any format but 'line'");
        expect(node.value, type_for(node.format));
        return std::nullopt;
    }

    Type gives(const ArgumentCount&, Type) const {
        on_extended("argument_count");
        return integer_;
    }

    Type gives(const Argument& node, Type) const {
        on_extended("argument");
        expect(node.index, integer_);
        return integer_;
    }

    void check_address(const Address& address) const {
        expect(address.base, Type::ptr);
        expect(address.index, integer_);
    }

    void check_arguments(const std::vector<Operand>& arguments, const std::vector<Type>& types) const {
        if (arguments.size() != types.size()) {
            throw Problem{place_, fmt::format("the call has {} arguments, not {}", arguments.size(), types.size())};
        }
        for (std::size_t i = 0; i < types.size(); ++i) expect(arguments[i], types[i]);
    }

    void check(const Terminator& terminator) const {
        match(
            terminator,
            [&](const Branch& branch) {
                expect(branch.left, integer_);
                expect(branch.right, integer_);
            },
            [&](const Return& leave) {
                require(leave.value || !function_.result, place_, "the function must return a value");
                require(!leave.value || function_.result, place_, "the function has no result to return");
                if (leave.value) expect(*leave.value, *function_.result);
            },
            [](const OneOf<Jump, Exit> auto&) {});
    }

    const ModuleOf<BlockType>& module_;
    const FunctionOf<BlockType>& function_;
    Type integer_, real_;
    Place place_;
};

}  // namespace

template <class BlockType>
void check_types(const ModuleOf<BlockType>& module, FunctionId id) {
    TypeChecker(module, id).run();
}

template void check_types(const Module&, FunctionId);
template void check_types(const ssa::Module&, FunctionId);

}  // namespace cminus::tac
