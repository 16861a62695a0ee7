#include "ir/tokens/verify.hpp"

#include <fmt/format.h>

namespace cminus::tokens {

std::vector<std::string> verify(const Module& module) {
    if (module.tokens.empty()) return {"there is no end token"};
    std::vector<std::string> problems;
    Position previous;
    for (const Token& token : module.tokens) {
        const auto require = [&](bool holds, std::string_view problem) {
            if (!holds)
                problems.push_back(fmt::format("{}:{}: {}", token.position.line, token.position.column, problem));
        };
        require((token.kind == Kind::end) == (&token == &module.tokens.back()),
                "the last token, and no other, is the end");
        require(has_spelling(token.kind) == module.spellings.contains(token.spelling),
                "names and literals, and no other tokens, have a spelling");
        require(token.kind == Kind::end || previous < token.position, "the token is out of order");
        previous = token.position;
    }
    return problems;
}

}  // namespace cminus::tokens
