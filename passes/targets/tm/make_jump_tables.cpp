// Replaces a chain of tests of one value against constants by a jump through a table.
//
//     a: LDA r1, -1(r0); JEQ r1, one else b            a:     JLT r0, other else limit
//     b: LDA r1, -2(r0); JEQ r1, two else c     =>     limit: LDA r1, -5(r0); JGT r1, other else table
//        ...                                           table: table r0 from 0, other, one, two, ..., five
//     e: LDA r1, -5(r0); JEQ r1, five else other
//
// The languages have no `switch`, so such a chain is how an interpreter or a scanner chooses. Every case now takes five
// steps, or six if the cases do not start near zero. It runs after allocation, which need know of no such jump.
#include <map>

#include "ir/mir/liveness.hpp"
#include "passes/edit/machine.hpp"
#include "passes/pass.hpp"
#include "passes/targets/tm/addressing.hpp"

namespace cminus::tmir {
namespace {

/// The end of a block that asks whether `subject == constant`.
struct CaseTest {
    Register subject, difference;
    Word constant;
    std::size_t length;  ///< In instructions before the branch.
    Edge equal, different;
    bool is_counted;  ///< By a profile.
};

std::optional<CaseTest> case_test_of(const Framed::Block& block) {
    const Branch* found = as<Branch>(block.terminator);
    if (!found) return std::nullopt;
    Branch branch = *found;
    if (branch.condition.relation == Relation::ne) invert(branch);
    if (branch.condition.relation != Relation::eq) return std::nullopt;

    constexpr Word largest_case = 1 << 30;
    const Register tested = branch.condition.left;
    CaseTest test{tested, {}, 0, 0, branch.taken, branch.otherwise, branch.counts.any()};
    const Operation* last = block.instructions.empty() ? nullptr : as(LDA, block.instructions.back());
    const bool subtracts = last && last->s && last->r.number == tested.number && !last->has_symbol();
    if (subtracts && last->d > -largest_case && last->d < largest_case) {
        test.subject = last->s;
        test.difference = tested;
        test.constant = -last->d;
        test.length = 1;
    }
    return test;
}

struct Chain {
    std::vector<BlockId> blocks;
    std::vector<CaseTest> tests;
    std::map<Word, Edge> cases;
    Register scratch;

    Word lowest() const { return cases.begin()->first; }
    Word highest() const { return cases.rbegin()->first; }
    /// A few rows more are worth the subtraction that they save.
    Word first_row() const { return lowest() >= 0 && lowest() <= std::ssize(cases) ? 0 : lowest(); }
    Word rows() const { return highest() - first_row() + 1; }
};

class ChainFinder {
public:
    explicit ChainFinder(const Framed::Function& function)
        : function_(function), graph_(function), live_at_end_(live_registers(function)) {}

    const Graph& graph() const { return graph_; }

    /// The longest that stays dense, and whose differences nothing else reads.
    Chain starting_at(BlockId block) const {
        constexpr Word most_rows_per_case = 4, spare_rows = 16;
        Chain chain;
        RegisterSet differences = 0, wanted_by_cases = 0;
        for (std::optional<CaseTest> test = case_test_of(function_[block]); test; test = next_test(*test, block)) {
            const bool is_dense = chain.cases.empty() ||
                                  std::max(chain.highest(), test->constant) - std::min(chain.lowest(), test->constant) <
                                      most_rows_per_case * std::ssize(chain.cases) + spare_rows;
            const bool keeps_subject = test->difference.number != test->subject.number;
            const Register scratch = chain.scratch || !keeps_subject ? chain.scratch : real(test->difference.number);
            if (test->difference) differences |= only(test->difference.number);
            const RegisterSet wanted = live_along(test->equal) | live_along(test->different);
            const bool scratch_is_free = !scratch || !contains(wanted_by_cases, scratch.number);
            if (!is_dense || (differences & wanted) != 0 || !scratch_is_free) break;

            wanted_by_cases |= live_along(test->equal);
            chain.scratch = scratch;
            chain.blocks.push_back(block);
            chain.tests.push_back(*test);
            chain.cases.try_emplace(test->constant, test->equal);
            if (!keeps_subject) break;
            block = test->different.target;
        }
        return chain;
    }

private:
    /// The test in `block`, if that does nothing else, and only `before` leads there.
    std::optional<CaseTest> next_test(const CaseTest& before, BlockId block) const {
        const std::optional<CaseTest> test = case_test_of(function_[block]);
        const bool follows = test && graph_.predecessors(block).size() == 1 && block != function_.entry() &&
                             test->subject.number == before.subject.number &&
                             function_[block].instructions.size() == test->length;
        return follows ? test : std::nullopt;
    }

    RegisterSet live_along(const Edge& edge) const {
        return live_at_start(function_[edge.target], live_at_end_[edge.target]);
    }

    const Framed::Function& function_;
    const Graph graph_;
    const IdVector<BlockId, RegisterSet> live_at_end_;
};

/// For each run of the chain. Without a profile, each case and the rest are taken to be as likely as any other.
float steps_saved(const Chain& chain) {
    float runs = 0, steps = 0, steps_so_far = 0;
    const auto leave_by = [&](const CaseTest& test, const Edge& edge) {
        const float weight = test.is_counted ? edge.frequency : 1;
        runs += weight;
        steps += weight * steps_so_far;
    };
    for (const CaseTest& test : chain.tests) {
        steps_so_far += static_cast<float>(test.length + 1);
        leave_by(test, test.equal);
    }
    leave_by(chain.tests.back(), chain.tests.back().different);
    return steps / runs - (chain.first_row() == 0 ? 5.0F : 6.0F);
}

void replace_by_table(Framed::Function& function, const Chain& chain) {
    const BlockId head = chain.blocks.front();
    const Position position = function[head].terminator.position;
    const float frequency = function[head].frequency;
    const BlockId limit = function.add_block("limit", frequency), table = function.add_block("table", frequency);
    const Register subject = chain.tests.front().subject;
    const Edge other{chain.tests.back().different.target, chain.tests.back().different.frequency / 2};
    const auto leave_if = [&](BlockId block, Relation relation, Word bound, BlockId next) {
        if (bound != 0)
            function[block].instructions.push_back({addressed(LDA, chain.scratch, {.d = -bound}, subject), position});
        const Condition is_outside{relation, bound == 0 ? subject : chain.scratch};
        function[block].terminator = {Branch{is_outside, other, {next, frequency}}, position};
    };

    // What passes the first test is less than half the integers above the first row, so the second cannot overflow.
    if (chain.tests.front().length > 0) function[head].instructions.pop_back();
    leave_if(head, Relation::lt, chain.first_row(), limit);
    leave_if(limit, Relation::gt, chain.highest(), table);
    JumpTable jump{subject, chain.first_row(), std::vector(chain.rows(), Edge{other.target, 0})};
    for (const auto& [constant, edge] : chain.cases) jump.rows[constant - jump.first] = edge;
    function[table].terminator = {std::move(jump), position};
}

}  // namespace

Changed make_jump_tables(Framed::Function& function, Context& context) {
    constexpr float worthwhile = 0.5F;
    const ChainFinder finder(function);
    std::vector<Chain> chains;
    IdVector<BlockId, bool> is_taken(function.blocks.size());
    for (const BlockId block : finder.graph().reverse_postorder()) {
        if (is_taken[block]) continue;
        Chain chain = finder.starting_at(block);
        for (const BlockId link : chain.blocks) is_taken[link] = true;
        if (!chain.scratch) continue;

        const Position position = function[block].terminator.position;
        if (steps_saved(chain) < worthwhile) {
            if (chain.tests.size() > 2) context.remarks.missed(position, "these tests end too soon for a table to pay");
            continue;
        }
        const Budget::Copy rows{routine_worth, chain.rows() + 5 - 2 * std::ssize(chain.tests)};
        const bool granted = rows.words <= 0 || context.may_copy(rows, position, "a jump table");
        if (!granted) continue;
        context.remarks.done(position, "a table now chooses among ", std::to_string(chain.cases.size()), " cases");
        chains.push_back(std::move(chain));
    }
    if (chains.empty()) return Changed::no;

    const std::size_t old_size = function.order.size();
    for (const Chain& chain : chains) replace_by_table(function, chain);
    place_new_blocks(function, old_size);
    remove_unreachable_blocks(function);
    return Changed::yes;
}

}  // namespace cminus::tmir
