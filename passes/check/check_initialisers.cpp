// Takes an initialiser apart into its items, each with the subscripts that lead to it. There are two sets of rules. In
// one the lists match the array exactly. In C's, braces may be left out and lists may stop short (brace elision):
//
//     int a[3][2] = {1, 2, {3}, 5};      =>      [0][0] 1, [0][1] 2, [1][0] 3, [2][0] 5
//
// The work depends on what is written, and never on the size of the array.

#include "passes/check/checker.hpp"

namespace cminus::front {

Checker::Items Checker::initialiser(ast::ExpressionId id, TypeId type) {
    Items items;
    Path path;
    if (!dialect_.has(Feature::c_arrays) || !is_array(type)) {
        exact_items(id, type, path, items);
    } else if (is<ast::List>(tree_[id].node)) {
        braced_items(id, type, path, items);
    } else {
        error(start_of(id), "the initialiser of an array must be a list in braces");
    }
    return items;
}

std::map<Checker::Path, Word> Checker::constant_initialiser(ast::ExpressionId id, TypeId type, std::string_view what) {
    const std::size_t expressions = module_.expressions.size();
    std::map<Path, Word> values;
    for (Item& item : initialiser(id, type)) {
        if (const std::optional<Word> value = constant(item.value, item.position, what))
            values.emplace_hint(values.end(), std::move(item.path), *value);
    }
    module_.expressions.resize(expressions);
    return values;
}

void Checker::exact_items(ast::ExpressionId id, TypeId type, Path& path, Items& items) {
    const auto* list = get_if<ast::List>(&tree_[id].node);
    if (!list) {
        if (const ExpressionId item = converted(id, type, "the initialiser"))
            items.push_back({path, item, start_of(id)});
    } else if (!is_array(type)) {
        error(tree_[id].position, "a list in braces cannot initialise {}", name_of(type));
    } else if (std::ssize(list->items) != module_.types.length(type)) {
        error(tree_[id].position, "the length of this list is {}, but that of the array is {}", list->items.size(),
              module_.types.length(type));
    } else {
        path.push_back(0);
        for (const ast::ExpressionId item : list->items) {
            exact_items(item, module_.types.element(type), path, items);
            ++path.back();
        }
        path.pop_back();
    }
}

/// A pair of braces stands for one whole array, row or scalar.
void Checker::braced_items(ast::ExpressionId list, TypeId type, Path& path, Items& items) {
    Written written = get<ast::List>(tree_[list].node).items;
    if (!written.empty()) fill(written, type, path, items);
    if (!written.empty()) error(start_of(written.front()), "this is one item too many for {}", name_of(type));
}

/// Takes as much from the front of what is written as the type has room for.
void Checker::fill(Written& written, TypeId type, Path& path, Items& items) {
    if (!is_array(type)) {
        scalar_item(written.front(), type, path, items);
        written = written.subspan(1);
        return;
    }
    const TypeId element = module_.types.element(type);
    for (path.push_back(0); !written.empty() && path.back() < module_.types.length(type); ++path.back()) {
        if (is<ast::List>(tree_[written.front()].node)) {
            braced_items(written.front(), element, path, items);
            written = written.subspan(1);
        } else {
            fill(written, element, path, items);
        }
    }
    path.pop_back();
}

/// An integer may become a float here, but not the reverse.
void Checker::scalar_item(ast::ExpressionId id, TypeId type, const Path& path, Items& items) {
    if (is<ast::List>(tree_[id].node)) {
        error(tree_[id].position, "there are too many braces around this item");
    } else if (const ExpressionId item = value(id); type_of(item) == typed::real_type && type != typed::real_type) {
        error(start_of(id), "an item of an array of {} cannot be {}", name_of(type), name_of(typed::real_type));
    } else if (item) {
        items.push_back({path, coerced(item, type), start_of(id)});
    }
}

}  // namespace cminus::front
