#include "ir/tree.hpp"

#include <fmt/core.h>

#include <cstddef>
#include <utility>

namespace cminus {
namespace {

void print_subtree(const Tree& tree, std::size_t depth, Listing& listing) {
    std::string text(2 * depth, ' ');
    text += tree.kind;
    for (const auto& [name, value] : tree.attributes) text += (name == "type" ? " : " : " ") + value;
    listing.add(std::move(text), tree.position.line);
    for (const Tree& child : tree.children) print_subtree(child, depth + 1, listing);
}

}  // namespace

Listing print(const Tree& root) {
    Listing listing;
    for (const Tree& child : root.children) {
        listing.function = child.function;
        print_subtree(child, 0, listing);
    }
    return listing;
}

std::string quoted_text(std::string_view text, char quote) {
    std::string quoted(1, quote);
    for (const char c : text) {
        if (c == '\n') {
            quoted += "\\n";
        } else if (c < ' ' || c > '~') {
            quoted += fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
        } else {
            if (c == quote || c == '\\') quoted += '\\';
            quoted += c;
        }
    }
    return quoted + quote;
}

}  // namespace cminus
