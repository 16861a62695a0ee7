// The verifiers of `tokens`, `ast` and `typed`, given modules that were right until the test damaged them.
#include <gmock/gmock.h>

#include <stdexcept>

#include "ir/ast/verify.hpp"
#include "ir/tokens/verify.hpp"
#include "ir/typed/verify.hpp"
#include "tests/unit/front/checked.hpp"

namespace cminus {
namespace {

template <class Module>
Module sample_after(std::string_view pass) {
    return get<Module>(compiled_to(pass, R"(
        int g[2];
        int f(int a[], int n) { if (n < 1) { int inner; inner = a[n]; } return n + 1; }
        void main(void) { output(f(g, 1)); })")
                           .ir.module);
}

template <class Node, class Table>
Node& first(Table& table) {
    for (auto& entry : table) {
        if (Node* node = get_if<Node>(&entry.node)) return *node;
    }
    throw std::logic_error("the sample has no such node");
}

template <class Module, class Damage>
void expect_problem(Module module, std::string_view problem, Damage damage) {
    ASSERT_THAT(verify(module), testing::IsEmpty());
    damage(module);
    EXPECT_THAT(verify(module), testing::Contains(testing::HasSubstr(problem)));
}

TEST(TokenVerifier, FindsDamage) {
    const auto module = sample_after<tokens::Module>("scan");
    expect_problem(module, "is the end", [](auto& m) { m.tokens.pop_back(); });
    expect_problem(module, "have a spelling", [](auto& m) { m.tokens[1].spelling = {}; });
    expect_problem(module, "out of order", [](auto& m) { std::swap(m.tokens[0], m.tokens[1]); });
}

TEST(AstVerifier, FindsDamage) {
    using namespace ast;
    const auto module = sample_after<Module>("resolve");
    expect_problem(module, "two parents",
                   [](Module& m) { first<Binary>(m.expressions).right = first<Binary>(m.expressions).left; });
    expect_problem(module, "does not exist", [](Module& m) { first<Assign>(m.expressions).value = ExpressionId(999); });
    expect_problem(module, "no operator", [](Module& m) { first<Chain>(m.expressions).links.clear(); });
    expect_problem(module, "symbol of another", [](Module& m) { first<Name>(m.expressions).symbol = SymbolId(0); });
    expect_problem(module, "has no symbol", [](Module& m) { m.declarations[m.program[0]].symbol = {}; });
}

TEST(TypedVerifier, FindsDamage) {
    using namespace typed;
    const Mixed module = as_mixed({sample_after<Module>("typecheck")});
    expect_problem(module, "two parents",
                   [](Mixed& m) { first<Compare>(m.expressions).right = first<Compare>(m.expressions).left; });
    expect_problem(module, "in an expression", [](Mixed& m) { first<Call>(m.expressions).arguments.pop_back(); });
    expect_problem(module, "in an expression",
                   [](Mixed& m) { m.expressions[first<Element>(m.expressions).index].type = real_type; });
    expect_problem(module, "in a statement", [](Mixed& m) { first<Return>(m.statements).value = {}; });
    expect_problem(module, "in a statement", [](Mixed& m) { m.statements[m.functions.begin()->body].node = Break{}; });
    expect_problem(module, "in a statement", [](Mixed& m) {
        const StatementId body = m.functions.begin()->body;
        m.statements[body].node = Leave{body};
    });
    expect_problem(module, "outside its scope", [](Mixed& m) {
        m.expressions[first<Arithmetic>(m.expressions).first].node = Use{first<Declare>(m.statements).variable};
    });
}

}  // namespace
}  // namespace cminus
