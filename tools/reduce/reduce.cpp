#include "tools/reduce/reduce.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "tools/reduce/edits.hpp"
#include "tools/reduce/values.hpp"

namespace cminus::reduce {
namespace {

std::size_t reads_in(const Words& program, Span span) {
    const auto reads = [](const std::string& word) { return is_one_of(word, {"input", "read", "getint", "getfloat"}); };
    return std::ranges::count_if(slice(program, span), reads);
}

class Shrinker {
public:
    Shrinker(Candidate start, const Interesting& interesting) : best_(std::move(start)), interesting_(interesting) {}

    Candidate drop_statements() {
        for (const Proposer proposer : statement_proposers()) sweep(proposer);
        return std::move(best_);
    }

    Candidate run(const std::optional<Evaluator>& evaluator) {
        for (bool gained = true; gained;) {
            gained = false;
            for (const Proposer proposer : proposers()) gained = sweep(proposer) || gained;
            gained = shrink_input() || gained;
            if (evaluator) gained = replace_by_values(*evaluator) || gained;
        }
        return std::move(best_);
    }

private:
    /// After a success the edits are made afresh, and the search goes on from the same place in the list.
    bool sweep(Proposer proposer) {
        bool gained = false;
        Edits edits = proposer(Outline(best_.program), best_.input);
        for (std::size_t index = 0; index < edits.size();) {
            if (attempt(edits[index])) {
                edits = proposer(Outline(best_.program), best_.input);
                gained = true;
            } else {
                ++index;
            }
        }
        return gained;
    }

    /// Outer expressions come first, so one that can be a number takes all within it along.
    bool replace_by_values(const Evaluator& evaluator) {
        const auto reference = [&](const Words& program) { return evaluator.output_of({program, best_.input}); };
        bool gained = false;
        for (std::size_t index = 0;; ++index) {
            const Words words = best_.program;
            const Outline program(words);
            if (index >= program.expressions.size()) return gained;
            const Span span = program.expressions[index].span;
            if (span.size() == 1 && !is_name(words[span.begin])) continue;
            for (const Words& value : values_of(program, span, evaluator.printer, reference)) {
                if (!attempt({{span, value}})) continue;
                gained = true;
                break;
            }
        }
    }

    bool attempt(const Edit& edit) {
        const Words program = edited(best_.program, edit);
        if (weight(program) >= weight(best_.program)) return false;
        const Words shorter = input_after(edit);
        return (shorter != best_.input && accept({program, shorter})) || accept({program, best_.input});
    }

    /// Without what the removed reads took, supposing that `main` made all the reads before them, once each.
    Words input_after(const Edit& edit) const {
        const Words& program = best_.program;
        const auto name = std::ranges::find(program, "main");
        const std::size_t main = name == program.end() ? 0 : name - program.begin();
        Edit cuts;
        for (const auto& [span, words] : edit) {
            if (span.begin < main) continue;
            const std::size_t first = reads_in(program, {main, span.begin});
            const std::size_t end = first + reads_in(program, span);
            if (first < end && end <= best_.input.size()) cuts.push_back({{first, end}});
        }
        return edited(best_.input, cuts);
    }

    bool shrink_input() {
        bool gained = false;
        const auto change = [&](Span span, const Words& words) {
            const bool accepted = accept({best_.program, edited(best_.input, {{span, words}})});
            gained = gained || accepted;
            return accepted;
        };
        for (std::size_t run = best_.input.size(); run > 0; run /= 2) {
            for (std::size_t end = best_.input.size(); end >= run; end -= run) change({end - run, end}, {});
        }
        for (std::size_t at = 0; at < best_.input.size(); ++at) {
            if (best_.input[at] != "0") change({at, at + 1}, {"0"});
        }
        return gained;
    }

    bool accept(Candidate candidate) {
        const std::string text = lay_out(joined({candidate.program, {";"}, candidate.input}));
        const auto [where, is_new] = tried_.insert(std::hash<std::string>{}(text));
        if (!is_new || !interesting_(candidate)) return false;
        best_ = std::move(candidate);
        return true;
    }

    Candidate best_;
    const Interesting& interesting_;
    std::unordered_set<std::size_t> tried_;
};

}  // namespace

Candidate shrink(Candidate start, const Interesting& interesting, const std::optional<Evaluator>& evaluator) {
    return Shrinker(std::move(start), interesting).run(evaluator);
}

Candidate drop_what_is_unrelated(Candidate start, const Interesting& interesting) {
    return Shrinker(std::move(start), interesting).drop_statements();
}

}  // namespace cminus::reduce
