// Takes a module from one typed language to another. A pass gives only the cases that it is about, and every other node
// is copied. A form that the new language lacks, and that the pass has no case for, does not compile.
//
//     return rebuild<WithoutFor>(std::move(module), [](const For& loop, Builder<WithoutFor> build) {
//         return Block{...};
//     });
//
// A case gives the node that takes the old one's place, with its id, type and position. It makes any further nodes with
// the builder. Children are named by their ids, so they are rebuilt without the case having to ask.
#pragma once

#include <type_traits>
#include <utility>

#include "ir/typed/build.hpp"

namespace cminus::typed {
namespace rebuilding {

// A case may look at a child that has yet to have its own turn. These are forms of which nothing can be assumed.
template <class Forms>
Read placeholder_for(const ExpressionOf<Forms>&) {
    return {};
}

template <class Forms>
Exit placeholder_for(const StatementOf<Forms>&) {
    return {};
}

/// Copies the nodes that `Cases` leaves alone. The others keep their types and positions, and get their forms later.
template <class To, class Cases, class Key, class Old, class New>
void copy_nodes(IdVector<Key, Old>& from, IdVector<Key, New>& to, std::vector<Key>& left_over) {
    to.resize(from.size());
    for (const Key id : from.ids()) {
        New& copy = to[id];
        copy.position = from[id].position;
        if constexpr (requires { copy.type; }) copy.type = from[id].type;
        visit(
            [&]<class Form>(Form& form) {
                if constexpr (std::is_invocable_v<Cases, const Form&, Builder<To>>) {
                    left_over.push_back(id);
                    copy.node = placeholder_for(copy);
                } else {
                    static_assert(boost::mp11::mp_contains<typename New::Node, Form>::value,
                                  "this form is not in the new language, so the pass needs a case for it");
                    copy.node.template emplace<Form>(std::move(form));
                }
            },
            from[id].node);
    }
}

template <class To, class Cases, class Key, class Old, class New>
void apply_cases(To& module, Cases& cases, const IdVector<Key, Old>& from, IdVector<Key, New>& to,
                 const std::vector<Key>& ids) {
    for (const Key id : ids) {
        visit(
            [&]<class Form>(const Form& form) {
                if constexpr (std::is_invocable_v<Cases, const Form&, Builder<To>>) {
                    typename New::Node node = cases(form, Builder<To>{module, from[id].position});
                    to[id].node = std::move(node);
                }
            },
            from[id].node);
    }
}

template <class To, class Cases, class Forms>
constexpr bool has_case_among = false;

template <class To, class Cases, class... Forms>
constexpr bool has_case_among<To, Cases, variant<Forms...>> =
    (std::is_invocable_v<Cases, const Forms&, Builder<To>> || ...);

/// A table in which nothing changes is handed over whole.
template <class To, class Cases, class Key, class Old, class New>
std::vector<Key> copy_table(IdVector<Key, Old>& from, IdVector<Key, New>& to) {
    std::vector<Key> left_over;
    if constexpr (std::is_same_v<Old, New> && !has_case_among<To, Cases, typename Old::Node>) {
        to = std::move(from);
    } else {
        copy_nodes<To, Cases>(from, to, left_over);
    }
    return left_over;
}

struct NoCases {};

}  // namespace rebuilding

template <AnyLanguage To, AnyLanguage From, class Cases = rebuilding::NoCases>
To rebuild(From from, Cases cases = {}) {
    To to;
    const std::vector<ExpressionId> expressions = rebuilding::copy_table<To, Cases>(from.expressions, to.expressions);
    const std::vector<StatementId> statements = rebuilding::copy_table<To, Cases>(from.statements, to.statements);
    static_cast<Declarations&>(to) = std::move(static_cast<Declarations&>(from));
    rebuilding::apply_cases(to, cases, from.expressions, to.expressions, expressions);
    rebuilding::apply_cases(to, cases, from.statements, to.statements, statements);
    return to;
}

}  // namespace cminus::typed
