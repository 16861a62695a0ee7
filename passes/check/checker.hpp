// The type checker builds `typed` from a resolved `ast`, and with that the differences between the languages end.
//
// Whatever is wrong is reported once and gives a none id, and whatever is handed a none id says nothing and gives none
// in turn. That is all there is to avoiding cascades.
#pragma once

#include <fmt/format.h>

#include <map>
#include <optional>
#include <span>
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
    using Path = std::vector<Word>;  ///< The subscripts that lead to an element.

    /// One part of an initialiser.
    struct Item {
        Path path;
        ExpressionId value;
        Position position;
    };
    using Items = std::vector<Item>;

    /// What the checker has learnt of a symbol.
    struct Meaning {
        TypeId type;  ///< Of a variable, or of a function's result.
        typed::VariableId variable;
        Word written_length = 0;  ///< Of an array parameter; only a copy pays attention to it.
        std::vector<TypeId> parameters;
        FunctionId function;
        ImportId import;
        bool pending = false;         ///< Its type or its constant value is still being worked out.
        std::map<Path, Word> values;  ///< Of a constant. Those that are missing are zero.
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
    void add_function(const ast::Declaration& definition);
    void signature(const ast::Declaration& declaration);
    void main_function(const ast::Declaration& main);
    void function_body(const ast::Declaration& declaration);

    // check_variables.cpp
    typed::VariableId variable(const ast::Declaration& declaration, TypeId type, typed::Storage storage);
    TypeId variable_type(const ast::Declaration& declaration);
    void constant_declaration(const ast::Declaration& declaration, TypeId type);
    ExpressionId constant_element(ExpressionId element, ast::ExpressionId array);
    ast::SymbolId constant_behind(ast::ExpressionId id) const;
    void global(const ast::Declaration& declaration);
    void local(const ast::Declaration& declaration, Statements& statements);
    Items constant_items(const ast::Declaration& array);

    // check_initialisers.cpp
    using Written = std::span<const ast::ExpressionId>;
    Items initialiser(ast::ExpressionId id, TypeId type);
    std::map<Path, Word> constant_initialiser(ast::ExpressionId id, TypeId type, std::string_view what);
    void exact_items(ast::ExpressionId id, TypeId type, Path& path, Items& items);
    void braced_items(ast::ExpressionId list, TypeId type, Path& path, Items& items);
    void fill(Written& written, TypeId type, Path& path, Items& items);
    void scalar_item(ast::ExpressionId id, TypeId type, const Path& path, Items& items);

    // infer_types.cpp
    TypeId initialiser_type(ast::ExpressionId id);
    void infer_result(const ast::Declaration& definition);

    // check_statements.cpp
    StatementId statement(ast::StatementId id);
    StatementId effect(ast::ExpressionId id, Position position);
    StatementId check(const ast::Declare& declare, Position position);
    StatementId check(const ast::Evaluate& evaluate, Position position);
    StatementId check(const ast::Block& block, Position position);
    StatementId check(const ast::If& choice, Position position);
    StatementId check(const ast::While& loop, Position position);
    StatementId check(const ast::For& loop, Position position);
    StatementId check(const ast::Repeat& loop, Position position);
    StatementId check(const ast::Break& jump, Position position);
    StatementId check(const ast::Continue& jump, Position position);
    StatementId loop_body(ast::StatementId id);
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
    bool converts(TypeId from, TypeId to) const;
    ExpressionId whole_array(ExpressionId checked, ast::ExpressionId id);

    // check_expressions.cpp
    ExpressionId check(const ast::Literal& literal, Position position);
    ExpressionId check(const ast::Name& name, Position position);
    ExpressionId check(const ast::Subscript& subscript, Position position);
    ExpressionId check(const ast::Unary& unary, Position position);
    ExpressionId check(const ast::Binary& binary, Position position);
    ExpressionId check(const ast::Chain& chain, Position position);
    ExpressionId check(const ast::Assign& assign, Position position);
    ExpressionId check(const ast::Conditional& choice, Position position);
    ExpressionId check(const ast::List& list, Position position);
    ExpressionId number(ast::ExpressionId id, std::string_view operator_text);
    ExpressionId integer(ExpressionId checked, Position position, std::string_view operator_text);
    ExpressionId length(ast::ExpressionId array, Position position);
    Word address_of(const std::string& text);
    bool combines(TypeId left, const ast::Chain::Link& link, TypeId right);
    ExpressionId arithmetic(const ast::Chain& chain, Position position);
    ExpressionId logical(const ast::Chain& chain, Position position);
    ExpressionId comparison(const ast::Binary& binary, Position position);

    // check_calls.cpp
    ExpressionId check(const ast::Call& call, Position position);
    ast::SymbolId callee_of(const ast::Call& call) const;
    std::optional<std::vector<ExpressionId>> arguments(const ast::Call& call, Position position);
    ExpressionId argument(ast::ExpressionId id, TypeId wanted, bool of_any_shape);
    std::vector<ExpressionId> with_counts(const std::vector<ExpressionId>& arguments, Position position);
    ImportId import(ast::SymbolId symbol);

    // check_provided.cpp
    void learn_provided(ast::SymbolId symbol);
    const ast::Provided* provided_callee(ast::ExpressionId id) const;
    ExpressionId provided_value(const ast::Call& call, Position position);
    StatementId provided_effect(ast::ExpressionId id, Position position);
    StatementId formatted_write(const ast::Call& call, Position position);
    ExpressionId formatted_item(char conversion, ast::ExpressionId argument);

    const ast::Module& tree_;
    const Dialect& dialect_;
    typed::Module module_;
    IdVector<ast::SymbolId, Meaning> meanings_;
    std::unordered_map<std::string, Word> string_addresses_{{"", 0}};

    bool in_signature_ = false;
    FunctionId function_;  ///< The one being checked.
    int open_loops_ = 0;
    /// Set while a function is tried out, to infer its result.
    struct Inference {
        TypeId result;
        bool has_return = false;
    };
    std::optional<Inference> inference_;
    std::uint32_t scope_end_ = 0;   ///< The last line of the innermost block.
    typed::VariableId unfinished_;  ///< The local whose initialiser is being checked, until that mentions it.
};

}  // namespace cminus::front
