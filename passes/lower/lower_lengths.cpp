// Removes `#`. The length is in the array's type, or else in the parameter that `pass-lengths` added.
//
//     #table          =>      10
//     #parameter      =>      parameter.length
//     #grid[f()]      =>      (grid[f()], 5)
#include "ir/typed/rebuild.hpp"
#include "passes/pass.hpp"

namespace cminus {

typed::WithoutLengths lower_lengths(typed::WithoutLogic module, Context& /*context*/) {
    using namespace typed;
    using Node = WithoutLengths::Expression::Node;
    return rebuild<WithoutLengths>(std::move(module), [](const Length& of, Builder<WithoutLengths> build) {
        const ExpressionId length = build.length(of.array);
        const bool is_just_a_name = is<Use>(build.module[of.array].node);
        return is_just_a_name ? build.module[length].node : Node(Sequence{of.array, length});
    });
}

}  // namespace cminus
