// Calls of the functions that a language provides. None of them is a call in `typed`, but for those of SysY's library.

#include "passes/check/checker.hpp"
#include "support/text.hpp"

namespace cminus::front {

using Service = ast::Provided::Service;

void Checker::learn_provided(ast::SymbolId symbol) {
    const ast::Provided& function = *tree_[symbol].provided;
    Meaning& meaning = meanings_[symbol];
    meaning.type = type_of(function.result);
    for (const auto [atom, array] : function.parameters)
        meaning.parameters.push_back(array ? module_.types.array_of(type_of(atom), 0) : type_of(atom));
}

/// Null unless the expression calls one.
const ast::Provided* Checker::provided_callee(ast::ExpressionId id) const {
    const auto* call = get_if<ast::Call>(&tree_[id].node);
    return call && callee_of(*call) ? tree_[callee_of(*call)].provided : nullptr;
}

typed::ExpressionId Checker::provided_value(const ast::Call& call, Position position) {
    const ast::SymbolId callee = callee_of(call);
    const ast::Provided& function = *tree_[callee].provided;
    if (function.service == Service::length && call.arguments.size() == 1) {
        dialect_.allow(Feature::length_function, position);
        return length(call.arguments.front(), position);
    }
    typed::Builder build = at(position);
    if (function.service != Service::write_formatted) {
        std::optional<std::vector<ExpressionId>> checked = arguments(call, position);
        if (!checked) return {};
        const TypeId result = meanings_[callee].type;
        if (function.service == Service::read) return build.expression(typed::Read{}, result);
        if (function.service == Service::timer) checked->push_back(build.integer(position.line));
        if (function.service == Service::library || function.service == Service::timer)
            return build.expression(typed::CallImport{import(callee), std::move(*checked)}, result);
    }
    return error(position, "the result of '{}' is void, so it cannot be used", function.name);
}

/// A call that is a whole statement.
typed::StatementId Checker::provided_effect(ast::ExpressionId id, Position position) {
    const auto& call = get<ast::Call>(tree_[id].node);
    const Service service = provided_callee(id)->service;
    typed::Builder build = at(position);
    if (service == Service::write_formatted) return formatted_write(call, tree_[id].position);
    if (service != Service::write_line && service != Service::negative_subscript)
        return build.statement(typed::Evaluate{expression(id)});

    const std::optional<std::vector<ExpressionId>> checked = arguments(call, tree_[id].position);
    if (!checked) return {};
    if (service == Service::negative_subscript) {
        const ExpressionId message = build.constant(typed::string_type, module_.negative_subscript_message);
        return build.block(
            {build.statement(typed::Write{tac::Format::string, message}), build.statement(typed::Exit{})});
    }
    const ExpressionId number = checked->front();
    if (type_of(number) == typed::integer_type) return build.statement(typed::Write{tac::Format::line, number});
    return build.statement(typed::Print{{number, build.constant(typed::character_type, '\n')}});
}

/// Cuts the format at its conversions: `putf("x = %d%%", x)` has the items `"x = "`, `x` and `"%"`.
typed::StatementId Checker::formatted_write(const ast::Call& call, Position position) {
    const auto* literal = call.arguments.empty() ? nullptr : get_if<ast::Literal>(&tree_[call.arguments.front()].node);
    if (!literal || literal->atom != ast::Atom::string)
        return error(position, "the first argument must be a string: the format");
    const std::string& format = tree_.strings[literal->value];
    const Position format_position = tree_[call.arguments.front()].position;
    Written unused = Written(call.arguments).subspan(1);

    typed::PrintAtOnce print;
    std::string text;
    const auto end_text = [&] {
        if (!text.empty()) print.items.push_back(at(position).constant(typed::string_type, address_of(text)));
        text.clear();
    };
    for (std::size_t i = 0; i < format.size(); ++i) {
        const bool is_conversion = format[i] == '%';
        if (is_conversion) ++i;
        if (!is_conversion || format[i] == '%') {
            text += format[i];
            continue;
        }
        if (format[i] != 'd' && format[i] != 'c' && format[i] != 'f')
            return error(format_position, "a format has only %d, %c, %f and %%, not '{}'",
                         printable(format.substr(i - 1, 2)));
        if (unused.empty()) return error(format_position, "there is no argument left for '%{}'", format[i]);
        end_text();
        print.items.push_back(formatted_item(format[i], unused.front()));
        unused = unused.subspan(1);
    }
    end_text();
    if (!unused.empty()) return error(start_of(unused.front()), "the format has no place for this argument");
    return at(position).statement(std::move(print));
}

typed::ExpressionId Checker::formatted_item(char conversion, ast::ExpressionId argument) {
    const ExpressionId item =
        converted(argument, conversion == 'f' ? typed::real_type : typed::integer_type, "this argument");
    return item && conversion == 'c' ? coerced(item, typed::character_type) : item;
}

}  // namespace cminus::front
