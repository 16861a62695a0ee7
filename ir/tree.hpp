// The one generic view of `tokens`, `ast` and `typed`. Each gives its `outline`, and the text, JSON and DOT forms are
// all written from that. A long sum or an else-if chain is one node with many children, so only the nesting limit
// bounds a tree's depth, and a walk may recurse.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ir/listing.hpp"
#include "ir/position.hpp"
#include "runtime/interface.hpp"

namespace cminus {

struct Tree {
    struct Attribute {
        std::string_view name;
        std::string value;  ///< Printable ASCII.
    };

    std::string_view kind;
    std::vector<Attribute> attributes;
    Position position;
    std::vector<Tree> children;
    std::string function;  ///< Set on those children of the root that belong to one function.
};

/// One line for each node below the root, indented by its depth.
Listing print(const Tree& root);

/// Takes an `if` whose children are conditions and bodies in turn, and perhaps a last body. Leaves the first pair, and
/// puts each later one under an `else-if` and the last body under an `else`.
void group_branches(Tree& choice);

/// With `\n` for a line end, and `\xNN` for all else that is not printable ASCII.
std::string ascii_text(std::string_view text);

/// The same between `quote`s, with a backslash before any that are inside and before any backslash.
std::string quoted_text(std::string_view text, char quote = '"');

/// A scalar as a literal. `strings` are what a string's word is an index into.
std::string literal_text(runtime::Scalar scalar, Word value, const std::vector<std::string>& strings,
                         int real_bits = 32);

}  // namespace cminus
