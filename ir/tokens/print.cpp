#include "ir/tokens/print.hpp"

#include <fmt/format.h>

namespace cminus::tokens {

Tree outline(const Module& module) {
    Tree root{"tokens"};
    root.children.reserve(module.tokens.size());
    for (const Token& token : module.tokens) {
        const bool is_fixed = token.kind > Kind::string;
        Tree node{is_keyword(token.kind) ? "keyword" : is_fixed ? "symbol" : text_of(token.kind), {}, token.position};
        if (token.kind >= Kind::name) node.attributes.push_back({"text", ascii_text(module.text(token))});
        node.attributes.push_back({"at", fmt::format("@{}:{}", token.position.line, token.position.column)});
        root.children.push_back(std::move(node));
    }
    return root;
}

}  // namespace cminus::tokens
