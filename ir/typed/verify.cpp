// Checks that the nodes form a tree, that each variable is used where it exists, and that all the types fit.

#include "ir/typed/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "ir/typed/traverse.hpp"

namespace cminus::typed {
namespace {

class Verifier {
public:
    explicit Verifier(const Mixed& module)
        : module_(module),
          expressions_(module.expressions.size()),
          statements_(module.statements.size()),
          exists_(module.variables.size()) {}

    std::vector<std::string> program() && {
        if (module_.entry && !module_.functions.contains(module_.entry))
            problems_.emplace_back("the entry does not exist");
        for (const Global& global : module_.globals) exists_[global.variable] = true;
        for (const Function& function : module_.functions) {
            function_ = &function;
            for (const VariableId parameter : function.parameters) exists_[parameter] = true;
            walk(function.body);
            for (const VariableId parameter : function.parameters) exists_[parameter] = false;
        }
        return std::move(problems_);
    }

private:
    void complain(Position position, std::string_view problem) {
        problems_.push_back(fmt::format("{}, {}:{}: {}", function_->name, position.line, position.column, problem));
    }

    template <class Key>
    bool first_visit(IdVector<Key, bool>& seen, Key id) {
        const bool first = seen.contains(id) && !seen[id];
        if (!first) complain(function_->position, "a node does not exist, or has two parents");
        if (first) seen[id] = true;
        return first;
    }

    void walk(StatementId id) {
        if (!first_visit(statements_, id)) return;
        const Mixed::Statement& statement = module_[id];
        enclosing_.push_back(id);
        for_each_part(statement, [&](auto part) { walk(part); });
        enclosing_.pop_back();
        if (!visit([&](const auto& node) { return fits(node); }, statement.node)) {
            complain(statement.position, "the types in a statement do not fit");
        }
        if (const auto* declare = get_if<Declare>(&statement.node)) exists_[declare->variable] = true;
        if (const auto* block = get_if<Block>(&statement.node)) end_scope(*block);
    }

    void end_scope(const Block& block) {
        for (const StatementId id : block.statements) {
            const auto* declare = statements_.contains(id) ? get_if<Declare>(&module_[id].node) : nullptr;
            if (declare) exists_[declare->variable] = false;
        }
    }

    void walk(ExpressionId id) {
        if (!first_visit(expressions_, id)) return;
        const Mixed::Expression& expression = module_[id];
        const std::size_t earlier_problems = problems_.size();
        for_each_operand(expression, [&](ExpressionId operand) { walk(operand); });
        if (problems_.size() > earlier_problems) return;
        if (const VariableId variable = module_.variable_of(id); variable && !is_in_scope(variable)) {
            complain(expression.position, "a variable is used outside its scope");
        } else if (!visit([&](const auto& node) { return fits(node, expression.type); }, expression.node)) {
            complain(expression.position, "the types in an expression do not fit");
        }
    }

    bool is_in_scope(VariableId id) const {
        return exists_.contains(id) && (exists_[id] || module_[id].storage == Storage::temporary);
    }

    TypeId type_of(ExpressionId id) const { return expressions_.contains(id) ? module_[id].type : TypeId{}; }
    bool all_are(TypeId type, const std::vector<ExpressionId>& ids) const {
        return std::ranges::all_of(ids, [&](ExpressionId id) { return type_of(id) == type; });
    }
    TypeId element_of(TypeId type) const { return is_array(type) ? module_.types.element(type) : TypeId{}; }
    bool is_place(ExpressionId id) const {
        return id && (is<Use>(module_[id].node) || is<Element>(module_[id].node) || is<Prefix>(module_[id].node));
    }

    bool fits(const Declare& node) const { return module_[node.variable].storage == Storage::local; }
    static bool fits(const OneOf<Evaluate, Block, Exit> auto&) { return true; }
    bool fits(const If& node) const {
        return std::ranges::all_of(node.arms,
                                   [&](const If::Arm& arm) { return type_of(arm.condition) == boolean_type; });
    }
    bool fits(const OneOf<While, For, Repeat> auto& node) const { return type_of(node.condition) == boolean_type; }
    bool fits(const OneOf<Break, Continue> auto&) const {
        return std::ranges::any_of(enclosing_, [&](StatementId id) { return is_loop(module_[id]); });
    }
    bool fits(const Leave& node) const {
        return std::ranges::count(enclosing_, node.enclosing) > 0 &&
               (is<Block>(module_[node.enclosing].node) || is_loop(module_[node.enclosing]));
    }
    bool fits(const Return& node) const { return (node.value ? type_of(node.value) : void_type) == function_->result; }
    bool fits(const OneOf<Print, PrintAtOnce> auto& node) const {
        return std::ranges::all_of(node.items, [&](ExpressionId item) { return is_scalar(type_of(item)); });
    }
    bool fits(const Write& node) const {
        constexpr TypeId types[] = {integer_type, character_type, real_type, string_type, integer_type};
        return type_of(node.value) == types[static_cast<int>(node.format)];
    }

    bool fits(const Constant& node, TypeId type) const {
        if (type == string_type) return node.value >= 0 && node.value < std::ssize(module_.strings);
        return type == boolean_type ? node.value == 0 || node.value == 1 : is_scalar(type);
    }
    bool fits(const Use& node, TypeId type) const { return module_[node.variable].type == type; }
    bool fits(const Element& node, TypeId type) const {
        return element_of(type_of(node.array)) == type && type_of(node.index) == integer_type;
    }
    bool fits(const Prefix& node, TypeId type) const {
        return is_array(type) && element_of(type_of(node.array)) == element_of(type) &&
               type_of(node.last) == integer_type;
    }
    bool fits(const Length& node, TypeId type) const { return type == integer_type && is_array(type_of(node.array)); }
    bool fits(const Stop& node, TypeId type) const {
        return type == integer_type && type_of(node.message) == string_type;
    }
    bool fits(const Checked& node, TypeId type) const {
        return type == integer_type && type_of(node.index) == type && (!node.length || type_of(node.length) == type);
    }
    /// Any array will do for one whose length is open.
    bool will_do(TypeId given, TypeId wanted) const {
        return module_.types.is_open_array(wanted) ? element_of(given) == element_of(wanted) : given == wanted;
    }
    bool fits(const Assign& node, TypeId type) const {
        return is_place(node.target) && type_of(node.target) == type && will_do(type_of(node.value), type) &&
               (is_scalar(type) || module_.types.is_open_array(type));
    }
    bool fits(const CopyArray& node, TypeId type) const {
        return is_place(node.target) && all_are(type, {node.target, node.value}) && is_array(type) &&
               !module_.types.is_open_array(type);
    }
    bool fits(const Sequence& node, TypeId type) const { return will_do(type, type_of(node.value)); }
    bool fits(const Increment& node, TypeId type) const {
        return is_place(node.target) && type == integer_type && type_of(node.target) == type;
    }
    bool fits(const Negate& node, TypeId type) const { return is_number(type) && type_of(node.operand) == type; }
    bool fits(const Not& node, TypeId type) const { return type == boolean_type && type_of(node.operand) == type; }
    bool fits(const Convert& node, TypeId type) const {
        const TypeId from = type_of(node.operand);
        if (type == character_type) return from == integer_type;
        return from == boolean_type ? type == integer_type : is_number(from) && is_number(type) && from != type;
    }
    bool fits(const Arithmetic& node, TypeId type) const {
        const auto same = [&](const Arithmetic::Link& link) { return type_of(link.operand) == type; };
        return is_number(type) && type_of(node.first) == type && !node.links.empty() &&
               std::ranges::all_of(node.links, same);
    }
    bool fits(const Power& node, TypeId type) const {
        return type == integer_type && all_are(type, {node.base, node.exponent});
    }
    bool fits(const Compare& node, TypeId type) const {
        return type == boolean_type && is_scalar(type_of(node.left)) && type_of(node.left) == type_of(node.right);
    }
    bool fits(const Logical& node, TypeId type) const { return type == boolean_type && all_are(type, node.operands); }
    bool fits(const Choice& node, TypeId type) const {
        const auto arm_fits = [&](const Choice::Arm& arm) {
            return type_of(arm.condition) == boolean_type && type_of(arm.value) == type;
        };
        return is_scalar(type) && type_of(node.otherwise) == type && std::ranges::all_of(node.arms, arm_fits);
    }

    bool fits(const Call& node, TypeId type) const {
        const auto passes = [&](ExpressionId argument, VariableId parameter) {
            return will_do(type_of(argument), module_[parameter].type);
        };
        return module_.functions.contains(node.callee) && module_[node.callee].result == type &&
               std::ranges::equal(node.arguments, module_[node.callee].parameters, passes);
    }
    bool fits(const CallImport& node, TypeId type) const {
        const auto passes = [&](ExpressionId argument, const runtime::Import::Parameter& parameter) {
            return parameter ==
                   runtime::Import::Parameter{module_.types.scalar(type_of(argument)), is_array(type_of(argument))};
        };
        if (node.callee.index >= module_.imports.size()) return false;
        const runtime::Import& import = module_.imports[node.callee.index];
        return (import.result ? TypeId(static_cast<std::size_t>(*import.result)) : void_type) == type &&
               std::ranges::equal(node.arguments, import.parameters, passes);
    }
    static bool fits(const Read&, TypeId type) { return is_number(type) || type == character_type; }
    static bool fits(const ArgumentCount&, TypeId type) { return type == integer_type; }
    bool fits(const Argument& node, TypeId type) const {
        return type == string_type && type_of(node.index) == integer_type;
    }

    const Mixed& module_;
    const Function* function_ = nullptr;
    IdVector<ExpressionId, bool> expressions_;
    IdVector<StatementId, bool> statements_;
    IdVector<VariableId, bool> exists_;
    std::vector<StatementId> enclosing_;
    std::vector<std::string> problems_;
};

}  // namespace

std::vector<std::string> verify(const Mixed& module) { return Verifier(module).program(); }

}  // namespace cminus::typed
