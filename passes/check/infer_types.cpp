// What `auto` stands for. The initialiser, or the function's body, is checked once on trial to find the type, and what
// that made is thrown away. Then it is checked as if the type had been written.

#include "passes/check/checker.hpp"

namespace cminus::front {

/// A list gives an array of whatever its first item is.
typed::TypeId Checker::initialiser_type(ast::ExpressionId id) {
    if (const auto* list = get_if<ast::List>(&tree_[id].node)) {
        const TypeId element = initialiser_type(list->items.front());
        return element ? module_.types.array_of(element, std::ssize(list->items)) : element;
    }
    const std::size_t expressions = module_.expressions.size();
    const ExpressionId checked = expression(id);
    const TypeId type = type_of(is_array(type_of(checked)) ? whole_array(checked, id) : as_scalar(checked, id));
    module_.expressions.resize(expressions);
    return type;
}

/// During the trial a call of the function itself has no type, and so has nothing that depends on one. The first
/// `return` whose value does have a type settles the result.
void Checker::infer_result(const ast::Declaration& definition) {
    Meaning& meaning = meanings_[definition.symbol];
    meaning.pending = false;
    const std::size_t expressions = module_.expressions.size();
    const std::size_t statements = module_.statements.size();
    const std::size_t variables = module_.variables.size();

    inference_ = Inference{};
    dialect_.silently([&] { statement(definition.body); });
    meaning.type = inference_->has_return ? inference_->result : typed::void_type;
    inference_.reset();

    module_.expressions.resize(expressions);
    module_.statements.resize(statements);
    module_.variables.resize(variables);
    module_.functions[function_].locals.clear();
    module_.functions[function_].result = meaning.type;
}

}  // namespace cminus::front
