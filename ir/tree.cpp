#include "ir/tree.hpp"

#include <fmt/format.h>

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

void group_branches(Tree& choice) {
    std::vector<Tree> parts = std::exchange(choice.children, {});
    for (std::size_t i = 0; i < parts.size(); ++i) {
        if (i >= 2 && i % 2 == 0)
            choice.children.push_back({i + 1 < parts.size() ? "else-if" : "else", {}, parts[i].position});
        (i < 2 ? choice : choice.children.back()).children.push_back(std::move(parts[i]));
    }
}

std::string ascii_text(std::string_view text) {
    std::string ascii;
    for (const char c : text) {
        if (c >= ' ' && c <= '~') {
            ascii += c;
        } else {
            ascii += c == '\n' ? "\\n" : fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
        }
    }
    return ascii;
}

std::string quoted_text(std::string_view text, char quote) {
    std::string quoted(1, quote);
    for (const char c : text) {
        if (c == quote || c == '\\') quoted += '\\';
        quoted += c;
    }
    return ascii_text(quoted + quote);
}

std::string literal_text(runtime::Scalar scalar, Word value, const std::vector<std::string>& strings, int real_bits) {
    switch (scalar) {
        case runtime::Scalar::integer: break;
        case runtime::Scalar::boolean: return value ? "true" : "false";
        case runtime::Scalar::character: return quoted_text(std::string(1, static_cast<char>(value)), '\'');
        case runtime::Scalar::real:
            return real_bits == 32 ? fmt::format("{:#}", runtime::to_float(value))
                                   : fmt::format("{:#}", runtime::to_real(value, 64));
        case runtime::Scalar::string: return quoted_text(strings[value]);
    }
    return std::to_string(value);
}

}  // namespace cminus
