// The type checker builds `typed` from a resolved `ast`, and with that the differences between the languages end.
//
// Whatever is wrong is reported once and gives a none id, and whatever is handed a none id says nothing and gives none
// in turn. That is all there is to avoiding cascades.
#pragma once

#include <fmt/format.h>

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "ir/ast/ast.hpp"
#include "ir/typed/build.hpp"
#include "passes/language/rules.hpp"

namespace cminus::front {

class Checker {
public:
    Checker(const ast::Module& tree, const Dialect& dialect);

    typed::Module program() &&;

private:
    using TypeId = typed::TypeId;
    using ExpressionId = typed::ExpressionId;
    using StatementId = typed::StatementId;
    using Statements = std::vector<StatementId>;

    /// What the checker has learnt of a symbol.
    struct Meaning {
        TypeId type;  ///< Of a variable, or of a function's result.
        typed::VariableId variable;
        Word written_length = 0;  ///< Of an array parameter; only a copy pays attention to it.
        std::vector<TypeId> parameters;
        FunctionId function;
        ImportId import;
    };

    /// Converts to the none id of any kind.
    struct Failed {
        template <class Tag>
        operator Id<Tag>() const {
            return {};
        }
    };
    template <class... Arguments>
    Failed error(Position position, fmt::format_string<Arguments...> format, Arguments&&... arguments) {
        dialect_.error(position, fmt::format(format, std::forward<Arguments>(arguments)...));
        return {};
    }

    typed::Builder<typed::Module> at(Position position) { return {module_, position}; }
    TypeId type_of(ExpressionId id) const { return id ? module_[id].type : TypeId{}; }

    // check_types.cpp
    static TypeId type_of(ast::Atom atom);
    std::string name_of(ast::NameId name) const;
    std::string name_of(TypeId type) const;
    std::string describe(ast::ExpressionId id) const;
    Position start_of(ast::ExpressionId id) const;
    std::vector<Note> declared_here(ast::SymbolId symbol) const;
    TypeId data_type(ast::TypeId id, std::string_view holder, bool may_be_open = false);
    TypeId result_type(ast::TypeId id);
    TypeId parameter_type(const ast::Declaration& parameter);
    std::optional<Word> array_length(ast::ExpressionId size);
    std::optional<Word> constant(ExpressionId id, Position position, std::string_view what);

    // typecheck.cpp
    void signature(const ast::Declaration& declaration);
    void main_function(const ast::Declaration& main);
    void function_body(const ast::Declaration& declaration);
    typed::VariableId variable(const ast::Declaration& declaration, TypeId type, typed::Storage storage);
    void global(const ast::Declaration& declaration);
    void local(const ast::Declaration& declaration, Statements& statements);
    using Path = std::vector<Word>;
    using Initialise = std::function<void(const Path&, ExpressionId, Position)>;
    void initialiser(ast::ExpressionId id, TypeId type, Path& path, const Initialise& initialise);

    // check_statements.cpp
    StatementId statement(ast::StatementId id);
    StatementId effect(ast::ExpressionId id, Position position);
    StatementId check(const ast::Declare& declare, Position position);
    StatementId check(const ast::Evaluate& evaluate, Position position);
    StatementId check(const ast::Block& block, Position position);
    StatementId check(const ast::If& choice, Position position);
    StatementId check(const ast::While& loop, Position position);
    StatementId check(const ast::For& loop, Position position);
    StatementId check(const ast::Return& leave, Position position);
    StatementId check(const ast::Read& read, Position position);
    StatementId check(const ast::Print& print, Position position);
    StatementId check(const ast::Exit& exit, Position position);

    // check_conversions.cpp: an expression, as its context needs it
    ExpressionId expression(ast::ExpressionId id);
    ExpressionId value(ast::ExpressionId id);
    ExpressionId as_scalar(ExpressionId checked, ast::ExpressionId id);
    ExpressionId converted(ast::ExpressionId id, TypeId wanted, std::string_view what);
    ExpressionId coerced(ExpressionId id, TypeId wanted);
    ExpressionId condition(ast::ExpressionId id, std::string_view operator_text = "");
    ExpressionId target(ast::ExpressionId id, std::string_view action);
    ExpressionId whole_array(ExpressionId checked, ast::ExpressionId id);

    // check_expressions.cpp
    ExpressionId check(const ast::Literal& literal, Position position);
    ExpressionId check(const ast::Name& name, Position position);
    ExpressionId check(const ast::Subscript& subscript, Position position);
    ExpressionId check(const ast::Unary& unary, Position position);
    ExpressionId check(const ast::Binary& binary, Position position);
    ExpressionId check(const ast::Chain& chain, Position position);
    ExpressionId check(const ast::Assign& assign, Position position);
    ExpressionId check(const ast::List& list, Position position);
    ExpressionId number(ast::ExpressionId id, std::string_view operator_text);
    ExpressionId arithmetic(const ast::Chain& chain, Position position);
    ExpressionId logical(const ast::Chain& chain, Position position);
    ExpressionId comparison(const ast::Binary& binary, Position position);

    // check_calls.cpp
    ExpressionId check(const ast::Call& call, Position position);
    ast::SymbolId callee_of(const ast::Call& call) const;
    std::optional<std::vector<ExpressionId>> arguments(const ast::Call& call, Position position);
    ExpressionId argument(ast::ExpressionId id, TypeId wanted);
    ImportId import(ast::SymbolId symbol);

    const ast::Module& tree_;
    const Dialect& dialect_;
    typed::Module module_;
    IdVector<ast::SymbolId, Meaning> meanings_;
    std::unordered_map<std::string, Word> string_addresses_{{"", 0}};

    bool in_signatures_ = true;
    FunctionId function_;           ///< The one being checked.
    std::uint32_t scope_end_ = 0;   ///< The last line of the innermost block.
    typed::VariableId unfinished_;  ///< The local whose initialiser is being checked, until that mentions it.
};

}  // namespace cminus::front
