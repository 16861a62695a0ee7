// Sum types. `match` must be given a case for every alternative, so a new node is a compile error where it is
// unhandled.
#pragma once

#include <boost/variant2/variant.hpp>
#include <concepts>
#include <type_traits>
#include <utility>

namespace cminus {

using boost::variant2::get;
using boost::variant2::get_if;
using boost::variant2::variant;
using boost::variant2::visit;

template <class Alternative, class... Alternatives>
constexpr bool is(const variant<Alternatives...>& value) {
    return boost::variant2::holds_alternative<Alternative>(value);
}

/// For one case of a `match` that serves several alternatives: `[](const OneOf<Load, Store> auto& access) { ... }`.
template <class Node, class... Kinds>
concept OneOf = (std::same_as<std::remove_const_t<Node>, Kinds> || ...);

template <class... Cases>
struct Overloaded : Cases... {
    using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

template <class Variant, class... Cases>
constexpr decltype(auto) match(Variant&& value, Cases&&... cases) {
    return boost::variant2::visit(Overloaded{std::forward<Cases>(cases)...}, std::forward<Variant>(value));
}

}  // namespace cminus
