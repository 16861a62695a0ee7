// The syntax tree as an outline. Once names are resolved the scopes come first, and each name says which declaration it
// means.

#include "ir/ast/print.hpp"

#include <fmt/format.h>

#include <utility>

#include "ir/ast/traverse.hpp"

namespace cminus::ast {
namespace {

class Outliner {
public:
    explicit Outliner(const Module& module) : module_(module) {}

    Tree program() const {
        Tree root{"program"};
        if (!module_.scopes.empty()) root.children.push_back(scopes());
        for (const DeclarationId id : module_.program) {
            root.children.push_back(of(id));
            if (module_.function_type(module_[id])) root.children.back().function = module_[module_[id].name];
        }
        return root;
    }

private:
    /// A scope comes after its parent, so going backward finishes each before it is moved into that.
    Tree scopes() const {
        IdVector<ScopeId, std::vector<Tree>> inner(module_.scopes.size());
        for (std::size_t index = module_.scopes.size();;) {
            const ScopeId id(--index);
            const Scope& scope = module_.scopes[id];
            Tree tree{"scope",
                      {{"of", !scope.parent    ? "global"
                              : scope.function ? module_[scope.function]
                                               : "block"}},
                      scope.begin};
            if (scope.parent)
                tree.attributes.push_back({"lines", fmt::format("(lines {}-{})", scope.begin.line, scope.end.line)});
            for (const SymbolId symbol : scope.symbols) tree.children.push_back(of(module_[symbol]));
            std::move(inner[id].rbegin(), inner[id].rend(), std::back_inserter(tree.children));
            if (!scope.parent) return tree;
            inner[scope.parent].push_back(std::move(tree));
        }
    }

    Tree of(const Symbol& symbol) const {
        Tree tree{"symbol", {{"name", module_[symbol.name]}}};
        if (symbol.declaration) {
            tree.position = module_[symbol.declaration].position;
            tree.attributes.push_back({"type", text(module_[symbol.declaration].type)});
        } else {
            tree.attributes.push_back({"type", text(*symbol.provided)});
        }
        tree.attributes.push_back({"origin", origin(symbol)});
        return tree;
    }

    std::string origin(const Symbol& symbol) const {
        if (!symbol.declaration) return "(predefined)";
        constexpr std::string_view kinds[] = {"", "function", "global", "parameter", "local"};
        return fmt::format("({}, line {})", kinds[static_cast<int>(symbol.kind)],
                           module_[symbol.declaration].position.line);
    }

    static std::string text(Atom atom) {
        constexpr const char* atoms[] = {"void", "int", "bool", "char", "float", "string"};
        return atoms[static_cast<int>(atom)];
    }

    static std::string text(const Provided& function) {
        std::string parameters;
        for (const auto [atom, array] : function.parameters)
            parameters += (parameters.empty() ? "" : ", ") + text(atom) + (array ? "[]" : "");
        return "function(" + parameters + ") " + text(function.result);
    }

    /// A size that is no plain number shows as `...`; it is a child of the declaration.
    std::string text(TypeId id) const {
        std::string sizes;
        while (const auto* array = get_if<ArrayType>(&module_[id].node)) {
            const Literal* size = array->size ? get_if<Literal>(&module_[array->size].node) : nullptr;
            sizes += "[" + (size ? text(*size) : array->size ? "..." : "") + "]";
            if (array->unchecked) sizes += "(unchecked)";
            id = array->element;
        }
        if (const Atom* atom = get_if<Atom>(&module_[id].node)) return text(*atom) + sizes;
        if (is<InferredType>(module_[id].node)) return "auto" + sizes;
        const auto& function = get<FunctionType>(module_[id].node);
        std::string parameters;
        for (const DeclarationId parameter : function.parameters) {
            parameters += (parameters.empty() ? "" : ", ") + text(module_[parameter].type);
        }
        return "function(" + parameters + ") " + text(function.result) + sizes;
    }

    std::string text(const Literal& literal) const {
        return literal_text(static_cast<runtime::Scalar>(static_cast<int>(literal.atom) - 1), literal.value,
                            module_.strings, module_.real_bits);
    }

    Tree of(DeclarationId id, std::string_view variable_kind = "variable") const {
        const Declaration& declaration = module_[id];
        const FunctionType* function = module_.function_type(declaration);
        if (declaration.constant) variable_kind = "constant";
        Tree tree{declaration.body ? "function"
                  : function       ? "prototype"
                                   : variable_kind,
                  {{"name", module_[declaration.name]}, {"type", text(function ? function->result : declaration.type)}},
                  declaration.position};
        for (TypeId type = declaration.type; const auto* array = get_if<ArrayType>(&module_[type].node);
             type = array->element) {
            if (array->size && !is<Literal>(module_[array->size].node)) {
                tree.children.push_back({"size", {}, module_[type].position});
                tree.children.back().children.push_back(of(array->size));
            }
        }
        if (function) {
            for (const DeclarationId parameter : function->parameters)
                tree.children.push_back(of(parameter, "parameter"));
        }
        if (declaration.initialiser) tree.children.push_back(of(declaration.initialiser));
        if (declaration.body) tree.children.push_back(of(declaration.body));
        return tree;
    }

    Tree of(StatementId id) const {
        const Statement& statement = module_[id];
        if (const auto* declare = get_if<Declare>(&statement.node)) return of(declare->declaration);
        constexpr std::string_view kinds[] = {"declare", "evaluate", "block",  "if",   "while", "for", "repeat",
                                              "break",   "continue", "return", "read", "print", "exit"};
        static_assert(std::size(kinds) == boost::variant2::variant_size_v<decltype(statement.node)>);
        Tree tree{kinds[statement.node.index()], {}, statement.position};
        if (const auto* print = get_if<Print>(&statement.node); print && print->ends_line) tree.kind = "write";
        if (const auto* loop = get_if<For>(&statement.node)) {
            for (const ExpressionId part : {loop->start, loop->condition, loop->step}) {
                tree.children.push_back(part ? of(part) : Tree{"empty", {}, statement.position});
            }
            tree.children.push_back(of(loop->body));
        } else {
            for_each_part(statement, [&](auto part) { tree.children.push_back(of(part)); });
        }
        if (is<If>(statement.node)) group_branches(tree);
        return tree;
    }

    Tree of(ExpressionId id) const {
        const Expression& expression = module_[id];
        Tree tree = match(
            expression.node, [&](const Literal& node) { return Tree{"literal", {{"value", text(node)}}}; },
            [&](const Name& node) {
                Tree name{"name", {{"name", module_[node.name]}}};
                if (node.symbol) name.attributes.push_back({"origin", origin(module_[node.symbol])});
                return name;
            },
            [](const Subscript&) { return Tree{"subscript"}; }, [](const Call&) { return Tree{"call"}; },
            [](const Unary& node) { return Tree{"unary", {{"operator", std::string(text_of(node.op))}}}; },
            [](const Binary& node) { return Tree{"binary", {{"operator", std::string(text_of(node.op))}}}; },
            [](const Chain& node) {
                std::string operators;
                for (const Chain::Link& link : node.links) operators.append(" ").append(text_of(link.op));
                return Tree{node.links.size() == 1 ? "binary" : "chain", {{"operator", operators.substr(1)}}};
            },
            [](const Assign&) { return Tree{"assign"}; }, [](const Conditional&) { return Tree{"conditional"}; },
            [](const List&) { return Tree{"list"}; });
        tree.position = expression.position;
        for_each_operand(expression, [&](ExpressionId operand) { tree.children.push_back(of(operand)); });
        return tree;
    }

    const Module& module_;
};

}  // namespace

Tree outline(const Module& module) { return Outliner(module).program(); }

}  // namespace cminus::ast
