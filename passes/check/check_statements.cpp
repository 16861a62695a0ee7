// The rules of statements.

#include <stdexcept>

#include "passes/check/checker.hpp"
#include "support/text.hpp"

namespace cminus::front {

typed::StatementId Checker::statement(ast::StatementId id) {
    const ast::Statement& statement = tree_[id];
    return visit([&](const auto& node) { return check(node, statement.position); }, statement.node);
}

/// An expression whose value is not wanted, or nothing at all.
typed::StatementId Checker::effect(ast::ExpressionId id, Position position) {
    if (!id) return at(position).block({});
    if (provided_callee(id)) return provided_effect(id, position);
    ExpressionId checked = expression(id);
    if (is_array(type_of(checked)) && !dialect_.has(Feature::array_values)) checked = as_scalar(checked, id);
    return at(position).statement(typed::Evaluate{checked});
}

typed::StatementId Checker::check(const ast::Evaluate& evaluate, Position position) {
    return effect(evaluate.expression, position);
}

typed::StatementId Checker::check(const ast::Block& block, Position position) {
    const std::uint32_t outer_end = std::exchange(scope_end_, block.end.line);
    Statements statements;
    statements.reserve(block.statements.size());
    for (const ast::StatementId id : block.statements) {
        if (const auto* declare = get_if<ast::Declare>(&tree_[id].node)) {
            local(tree_[declare->declaration], statements);
        } else {
            statements.push_back(statement(id));
        }
    }
    scope_end_ = outer_end;
    return at(position).block(std::move(statements));
}

typed::StatementId Checker::check(const ast::Declare&, Position) {
    throw std::logic_error("a declaration lies outside a block");
}

typed::StatementId Checker::check(const ast::If& choice, Position position) {
    typed::If checked;
    for (const ast::If::Arm& arm : choice.arms) checked.arms.push_back({condition(arm.condition), statement(arm.body)});
    if (choice.otherwise) checked.otherwise = statement(choice.otherwise);
    return at(position).statement(std::move(checked));
}

typed::StatementId Checker::check(const ast::While& loop, Position position) {
    return at(position).statement(typed::While{condition(loop.condition), loop_body(loop.body)});
}

typed::StatementId Checker::check(const ast::For& loop, Position position) {
    return at(position).statement(
        typed::For{effect(loop.start, position),
                   loop.condition ? condition(loop.condition) : at(position).constant(typed::boolean_type, 1),
                   effect(loop.step, position), loop_body(loop.body)});
}

typed::StatementId Checker::check(const ast::Repeat& loop, Position position) {
    return at(position).statement(typed::Repeat{loop_body(loop.body), condition(loop.condition)});
}

typed::StatementId Checker::loop_body(ast::StatementId id) {
    ++open_loops_;
    const StatementId body = statement(id);
    --open_loops_;
    return body;
}

typed::StatementId Checker::check(const ast::Break&, Position position) {
    if (open_loops_ == 0) return error(position, "this 'break' is not inside a loop");
    return at(position).statement(typed::Break{});
}

typed::StatementId Checker::check(const ast::Continue&, Position position) {
    if (open_loops_ == 0) return error(position, "this 'continue' is not inside a loop");
    return at(position).statement(typed::Continue{});
}

typed::StatementId Checker::check(const ast::Return& leave, Position position) {
    if (inference_) {
        inference_->has_return = true;
        if (!inference_->result) inference_->result = leave.value ? type_of(value(leave.value)) : typed::void_type;
        return {};
    }
    const typed::Function& function = module_[function_];
    ExpressionId result;
    if (function.result == typed::void_type) {
        if (leave.value) return error(position, "'{}' is void, so it cannot return a value", printable(function.name));
        dialect_.allow(Feature::bare_return, position);
    } else if (leave.value) {
        result = function.result ? converted(leave.value, function.result, "the result") : value(leave.value);
    } else if (function.result) {
        return error(position, "'{}' must return {}", printable(function.name), name_of(function.result));
    }
    return at(position).statement(typed::Return{result});
}

typed::StatementId Checker::check(const ast::Read& read, Position position) {
    const ExpressionId place = as_scalar(target(read.target, "read into"), read.target);
    if (!place) return {};
    return at(position).assign(place, at(position).expression(typed::Read{}, type_of(place)));
}

typed::StatementId Checker::check(const ast::Print& print, Position position) {
    typed::Print checked;
    for (const ast::ExpressionId item : print.items) checked.items.push_back(value(item));
    if (print.ends_line) checked.items.push_back(at(position).constant(typed::character_type, '\n'));
    return at(position).statement(std::move(checked));
}

typed::StatementId Checker::check(const ast::Exit&, Position position) { return at(position).statement(typed::Exit{}); }

}  // namespace cminus::front
