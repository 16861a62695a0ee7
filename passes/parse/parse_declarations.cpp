// Declarations come in two forms that give the same nodes: `int a[5];` puts the type first, and
// `a: array [5] integer;` the name.

#include "passes/parse/parser.hpp"

namespace cminus::front {
namespace {

std::optional<ast::Atom> atom_named_by(tokens::Kind kind) {
    using enum tokens::Kind;
    switch (kind) {
        case kw_void: return ast::Atom::nothing;
        case kw_int:
        case kw_integer: return ast::Atom::integer;
        case kw_bool:
        case kw_boolean: return ast::Atom::boolean;
        case kw_char: return ast::Atom::character;
        case kw_double:
        case kw_float: return ast::Atom::real;
        case kw_string: return ast::Atom::string;
        default: return std::nullopt;
    }
}

}  // namespace

bool Parser::at_declaration() const {
    if (dialect_.has(Feature::name_first)) return at(Kind::name) && peek(1).kind == Kind::colon;
    return at(Kind::kw_const) || atom_named_by(peek().kind).has_value();
}

bool Parser::at_function() const {
    return at_declaration() && peek(2).kind == (at(Kind::name) ? Kind::kw_function : Kind::left_paren);
}

Parser::Declarations Parser::declaration() {
    return dialect_.has(Feature::name_first) ? Declarations{name_first_declaration()} : type_first_declaration();
}

ast::Declaration Parser::named() {
    const Token& name = expect(Kind::name);
    return {name.spelling, name.position};
}

ast::TypeId Parser::atom_type() {
    const std::optional<ast::Atom> atom = atom_named_by(peek().kind);
    if (!atom) unexpected("a type");
    if (at(Kind::kw_float)) dialect_.allow(Feature::float_keyword, here());
    return module_.types.add({*atom, take().position});
}

ast::TypeId Parser::function_type(ast::TypeId result, Position position) {
    ast::FunctionType function{result};
    const Position open = expect(Kind::left_paren).position;
    if (at(Kind::right_paren)) {
        dialect_.allow(Feature::empty_parameters, open);
    } else if (at(Kind::kw_void) && peek(1).kind == Kind::right_paren) {
        dialect_.allow(Feature::void_parameters, take().position);
    } else {
        do {
            function.parameters.push_back(dialect_.has(Feature::name_first) ? module_.declarations.add(name_and_type())
                                                                            : type_first_parameter());
        } while (accept(Kind::comma));
    }
    expect(Kind::right_paren);
    return module_.types.add({std::move(function), position});
}

ast::ExpressionId Parser::initialiser() {
    const bool has_lists = dialect_.has(Feature::array_values) || dialect_.has(Feature::c_arrays);
    if (!at(Kind::left_brace) || !has_lists) return expression();
    const Nested nested(*this);
    const Position position = take().position;
    ast::List list;
    try {
        if (!at(Kind::right_brace) || !dialect_.has(Feature::c_arrays)) {
            do {
                list.items.push_back(initialiser());
            } while (accept(Kind::comma));
        }
        expect(Kind::right_brace);
    } catch (const SyntaxError&) {
        skip_list();
        throw;
    }
    return add({std::move(list), position});
}

/// Past the `}` of a broken list, which would otherwise be taken for the end of the block around it.
void Parser::skip_list() {
    for (int braces = 1; braces > 0 && !at(Kind::semicolon) && !at(Kind::end); take())
        braces += int{at(Kind::left_brace)} - int{at(Kind::right_brace)};
}

// The type first

Parser::Declarations Parser::type_first_declaration() {
    const bool constant = accept(Kind::kw_const);
    const ast::TypeId base = atom_type();
    ast::Declaration declared = named();
    if (at(Kind::left_paren)) {
        if (constant) report(declared.position, "a function cannot be const");
        return {module_.declarations.add(type_first_function(declared, base))};
    }
    for (Declarations variables;; declared = named()) {
        declared.constant = constant;
        declared.type = array_suffix(base, false);
        if (at(Kind::assign)) {
            if (declared.type != base && !dialect_.has(Feature::c_arrays))
                fail(here(), "an array cannot have an initialiser; assign to its elements");
            dialect_.allow(Feature::initialisers, take().position);
            declared.initialiser = initialiser();
        }
        variables.push_back(module_.declarations.add(declared));
        if (!at(Kind::comma)) {
            expect(Kind::semicolon);
            return variables;
        }
        dialect_.allow(Feature::declarator_lists, take().position);
    }
}

ast::Declaration Parser::type_first_function(ast::Declaration declared, ast::TypeId result) {
    declared.type = function_type(result, module_[result].position);
    if (accept(Kind::semicolon)) {
        dialect_.allow(Feature::prototypes, declared.position);
    } else {
        declared.body = block(true);
    }
    return declared;
}

ast::DeclarationId Parser::type_first_parameter() {
    const ast::TypeId base = atom_type();
    ast::Declaration parameter = named();
    parameter.type = array_suffix(base, true);
    return module_.declarations.add(parameter);
}

/// `[5]`, `[]`, `[][n + 1]` or nothing.
ast::TypeId Parser::array_suffix(ast::TypeId element, bool is_parameter) {
    if (!at(Kind::left_bracket)) return element;
    const Position position = take().position;
    const ast::ExpressionId size = array_size(is_parameter);
    if (is_parameter) dialect_.allow(size ? Feature::sized_parameters : Feature::unsized_parameters, position);
    expect(Kind::right_bracket);
    if (at(Kind::left_bracket)) {
        if (!dialect_.has(Feature::c_arrays)) fail(here(), "an array can have only one dimension");
        const Nested nested(*this);
        element = array_suffix(element, false);
    }
    return module_.types.add({ast::ArrayType{size, element}, position});
}

ast::ExpressionId Parser::array_size(bool is_parameter) {
    if (at(Kind::right_bracket)) return {};
    if (dialect_.has(Feature::c_arrays)) return expression();
    if (!at(Kind::integer)) unexpected(is_parameter ? "']'" : "a number as the array's size");
    return literal();
}

// The name first

ast::DeclarationId Parser::name_first_declaration() {
    ast::Declaration declared = name_and_type();
    if (at(Kind::left_brace) && module_.function_type(declared)) {
        dialect_.error(here(), "expected '=' before the function's body");
        declared.body = block(true);
    } else if (!accept(Kind::assign)) {
        expect(Kind::semicolon);
    } else if (module_.function_type(declared)) {
        declared.body = block(true);
    } else {
        declared.initialiser = initialiser();
        expect(Kind::semicolon);
    }
    return module_.declarations.add(declared);
}

ast::Declaration Parser::name_and_type() {
    ast::Declaration declared = named();
    expect(Kind::colon);
    declared.type = name_first_type();
    return declared;
}

ast::TypeId Parser::name_first_type() {
    const Nested nested(*this);
    const Position position = here();
    if (accept(Kind::kw_function)) return function_type(name_first_type(), position);
    if (accept(Kind::kw_auto)) return module_.types.add({ast::InferredType{}, position});
    if (!at(Kind::kw_array) && !at(Kind::kw_carray)) return atom_type();
    const bool unchecked = take().kind == Kind::kw_carray;
    expect(Kind::left_bracket);
    const ast::ExpressionId size = at(Kind::right_bracket) ? ast::ExpressionId{} : expression();
    expect(Kind::right_bracket);
    return module_.types.add({ast::ArrayType{size, name_first_type(), unchecked}, position});
}

}  // namespace cminus::front
