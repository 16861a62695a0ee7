// The typed program as an outline, with the type of every expression. Variables of one function that share a name are
// numbered as in `tac`.

#include "ir/typed/print.hpp"

#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "ir/three_address/spelling.hpp"
#include "ir/typed/traverse.hpp"

namespace cminus::typed {
namespace {

class Outliner {
public:
    explicit Outliner(const Mixed& module) : module_(module), names_(module.variables.size()) {}

    Tree program() {
        Tree root{"program"};
        for (const runtime::Import& import : module_.imports)
            root.children.push_back({"import", {{"name", import.name}}});
        for (const Global& global : module_.globals) root.children.push_back(of(global));
        for (const Function& function : module_.functions) root.children.push_back(of(function));
        if (module_.entry) root.children.push_back({"entry", {{"name", module_[module_.entry].name}}});
        return root;
    }

private:
    Tree declared(std::string_view kind, VariableId id) const {
        return {kind, {{"name", names_[id]}, {"type", module_.types.text(module_[id].type)}}, module_[id].position};
    }

    Tree of(const Global& global) {
        const Variable& variable = module_[global.variable];
        names_[global.variable] = variable.name;
        global_names_.insert(variable.name);
        Tree tree = declared("global", global.variable);
        Word next = 0;
        global.initial.for_each([&](Word offset, Word word) {
            if (offset > next)
                tree.children.push_back({"zeros", {{"count", std::to_string(offset - next)}}, variable.position});
            tree.children.push_back({"constant", {{"value", text(variable.type, word)}}, variable.position});
            next = offset + 1;
        });
        return tree;
    }

    Tree of(const Function& function) {
        std::unordered_map<std::string_view, std::size_t> uses;
        for (const auto* variables : {&function.parameters, &function.locals}) {
            for (const VariableId id : *variables) {
                const std::string& name = module_[id].name;
                const std::size_t earlier = uses[name]++ + global_names_.count(name);
                names_[id] = earlier ? name + "." + std::to_string(earlier) : name;
            }
        }
        Tree tree{
            "function", {{"name", function.name}, {"type", module_.types.text(function.result)}}, function.position};
        tree.function = function.name;
        for (const VariableId parameter : function.parameters)
            tree.children.push_back(declared("parameter", parameter));
        tree.children.push_back(of(function.body));
        return tree;
    }

    std::string text(TypeId type, Word value) const {
        return literal_text(module_.types.scalar(type), value, module_.strings, module_.machine.real_bits);
    }

    Tree of(StatementId id) const {
        const Mixed::Statement& statement = module_[id];
        Tree tree = match(
            statement.node,
            [&](const Declare& node) {
                Tree declare = declared("declare", node.variable);
                if (node.zeroed) declare.attributes.push_back({"start", "zeroed"});
                return declare;
            },
            [](const Evaluate&) { return Tree{"evaluate"}; }, [](const Block&) { return Tree{"block"}; },
            [](const If&) { return Tree{"if"}; }, [](const While&) { return Tree{"while"}; },
            [](const For&) { return Tree{"for"}; }, [](const Return&) { return Tree{"return"}; },
            [](const Repeat&) { return Tree{"repeat"}; }, [](const Break&) { return Tree{"break"}; },
            [](const Continue&) { return Tree{"continue"}; },
            [&](const Leave& node) {
                const Mixed::Statement& left = module_[node.enclosing];
                const std::string what = is<Block>(left.node) ? "block" : "loop";
                return Tree{"leave", {{"of", "the " + what + " of line " + std::to_string(left.position.line)}}};
            },
            [](const Print&) { return Tree{"print"}; }, [](const PrintAtOnce&) { return Tree{"print-at-once"}; },
            [](const Write& node) { return Tree{"write", {{"format", std::string(tac::spell(node.format))}}}; },
            [](const Exit&) { return Tree{"exit"}; });
        tree.position = statement.position;
        for_each_part(statement, [&](auto part) { tree.children.push_back(of(part)); });
        if (is<If>(statement.node)) group_branches(tree);
        return tree;
    }

    Tree of(ExpressionId id) const {
        const Mixed::Expression& expression = module_[id];
        Tree tree = match(
            expression.node,
            [&](const Constant& node) { return Tree{"constant", {{"value", text(expression.type, node.value)}}}; },
            [&](const Use& node) { return Tree{"variable", {{"name", names_[node.variable]}}}; },
            [](const Element&) { return Tree{"element"}; }, [](const Prefix&) { return Tree{"prefix"}; },
            [](const Length&) { return Tree{"length"}; }, [](const Stop&) { return Tree{"stop"}; },
            [](const Checked&) { return Tree{"checked"}; },
            [](const OneOf<Assign, CopyArray> auto&) { return Tree{"assign"}; },
            [](const Sequence&) { return Tree{"sequence"}; },
            [](const Increment& node) { return Tree{node.step > 0 ? "increment" : "decrement"}; },
            [](const Negate&) { return Tree{"negate"}; }, [](const Not&) { return Tree{"not"}; },
            [](const Convert&) { return Tree{"convert"}; },
            [](const Arithmetic& node) {
                std::string operators;
                for (const Arithmetic::Link& link : node.links) operators += {' ', "+-*/%"[static_cast<int>(link.op)]};
                return Tree{"arithmetic", {{"operator", operators.substr(1)}}};
            },
            [](const Power&) { return Tree{"power"}; },
            [](const Compare& node) {
                constexpr const char* relations[] = {"<", "<=", ">", ">=", "==", "!="};
                return Tree{"compare", {{"operator", relations[static_cast<int>(node.relation)]}}};
            },
            [](const Logical& node) { return Tree{node.decisive ? "or" : "and"}; },
            [](const Choice&) { return Tree{"choice"}; },
            [&](const Call& node) { return Tree{"call", {{"name", module_[node.callee].name}}}; },
            [&](const CallImport& node) {
                return Tree{"call-import", {{"name", module_.imports[node.callee.index].name}}};
            },
            [](const Read&) { return Tree{"read"}; }, [](const ArgumentCount&) { return Tree{"argument-count"}; },
            [](const Argument&) { return Tree{"argument"}; });
        tree.position = expression.position;
        tree.attributes.push_back({"type", module_.types.text(expression.type)});
        for_each_operand(expression, [&](ExpressionId operand) { tree.children.push_back(of(operand)); });
        return tree;
    }

    const Mixed& module_;
    IdVector<VariableId, std::string> names_;
    std::unordered_set<std::string_view> global_names_;
};

}  // namespace

Tree outline(const Mixed& module) { return Outliner(module).program(); }

}  // namespace cminus::typed
