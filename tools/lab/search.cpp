#include "tools/lab/search.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <set>
#include <tuple>

#include "support/diff.hpp"
#include "support/options.hpp"
#include "support/progress.hpp"
#include "tools/common/random.hpp"
#include "tools/lab/passes.hpp"

namespace cminus::lab {
namespace {

/// Small random changes to a list of passes: drop one, move one, or add one.
class Mutator {
public:
    Mutator(Random& random, const std::string& target) : random_(random), facts_(list_passes(target)) {
        for (const PassFacts& pass : facts_) {
            if (is_movable(pass.name)) additions_.push_back(pass.name);
        }
    }

    PassList mutate(PassList passes) {
        for (std::size_t changes = 1 + random_.below(2); changes > 0; --changes) {
            const std::size_t kind = random_.below(3);
            const std::string entry = kind == 0 ? random_.pick(additions_) : take(passes);
            if (kind != 1 && !entry.empty()) put(passes, entry);
        }
        return passes;
    }

private:
    /// Null for an external pass.
    const PassFacts* facts_of(const std::string& entry) const {
        const auto found = std::ranges::find(facts_, pass_name(entry), &PassFacts::name);
        return found == facts_.end() ? nullptr : &*found;
    }

    bool is_movable(const std::string& entry) const {
        const PassFacts* pass = facts_of(entry);
        return !pass || (!pass->required && pass->input == pass->output);
    }

    template <class Predicate>
    std::optional<std::size_t> pick(const PassList& passes, Predicate suits) {
        std::vector<std::size_t> places;
        for (std::size_t place = 0; place < passes.size(); ++place) {
            if (suits(passes[place])) places.push_back(place);
        }
        return places.empty() ? std::nullopt : std::optional(random_.pick(places));
    }

    std::string take(PassList& passes) {
        const auto place = pick(passes, [&](const std::string& entry) { return is_movable(entry); });
        if (!place) return "";
        std::string entry = passes[*place];
        passes.erase(passes.begin() + static_cast<std::ptrdiff_t>(*place));
        return entry;
    }

    /// After a pass that gives the right IR. `cminus` converts between `tac` and `ssa`, so either will do for both.
    void put(PassList& passes, const std::string& entry) {
        const std::string wanted = facts_of(entry) ? facts_of(entry)->input : "ssa";
        const auto gives = [&](std::string_view ir) {
            return [this, ir](const std::string& other) { return facts_of(other) && facts_of(other)->output == ir; };
        };
        std::optional<std::size_t> place = pick(passes, gives(wanted));
        if (!place) place = pick(passes, gives("tac"));
        if (place) passes.insert(passes.begin() + static_cast<std::ptrdiff_t>(*place + 1), entry);
    }

    Random& random_;
    std::vector<PassFacts> facts_;
    std::vector<std::string> additions_;
};

class Climber {
public:
    Climber(const Bench& bench, const Pipeline& start, const Metric& goal, Random& random)
        : bench_(bench),
          goal_(goal),
          mutator_(random, start.target()),
          other_options_(without_choice_of_passes(TestOptions(start.options))),
          best_(passes_run_by(start.options)),
          seen_{best_} {
        try_out({best_});
        start_score_ = best_score_;
    }

    void climb(std::size_t budget) {
        // A round's candidates are all neighbours of one pipeline, so they can be measured at once.
        constexpr std::size_t round_size = 4;
        Progress progress("searching", budget, bench_.between_logs);
        while (best_score_ && tried_ < budget) {
            const std::vector<PassList> round = new_neighbours(std::min(round_size, budget - tried_));
            if (round.empty()) return;
            try_out(round);
            tried_ += round.size();
            progress.advance(round.size());
        }
    }

    Pipeline best() const { return pipeline_of(best_); }
    std::size_t tried() const { return tried_; }
    double gain() const { return ratio(best_score_, start_score_, goal_).value_or(1); }
    const std::vector<Complaint>& failures() const { return failures_; }

private:
    Pipeline pipeline_of(const PassList& passes) const {
        return {"found", other_options_.with({passes_option(passes)}).words()};
    }

    std::vector<PassList> new_neighbours(std::size_t count) {
        std::vector<PassList> neighbours;
        for (int attempt = 0; attempt < 200 && neighbours.size() < count; ++attempt) {
            try {
                PassList completed = passes_run_by(pipeline_of(mutator_.mutate(best_)).options);
                const bool is_new = seen_.insert(completed).second;
                if (is_new) neighbours.push_back(std::move(completed));
            } catch (const UsageError&) {
                continue;  // An order that `cminus` refuses is no candidate.
            }
        }
        return neighbours;
    }

    /// Ties on the goal go to the other measure, and then to the shorter list. A full tie moves on, across a plateau.
    auto rank(const Score& score, const PassList& passes) const {
        return std::tuple(score.*goal_.value, score.steps * score.size, passes.size());
    }

    void try_out(const std::vector<PassList>& candidates) {
        std::vector<Pipeline> pipelines;
        std::ranges::transform(candidates, std::back_inserter(pipelines),
                               [&](auto& list) { return pipeline_of(list); });
        const std::vector<Series> measured = bench_.measure(pipelines);
        for (std::size_t index = 0; index < candidates.size(); ++index) {
            const std::optional<Score> score = measured[index].mean();
            if (!score) {
                failures_.push_back(bench_.failures(measured[index]).front());
            } else if (!best_score_ || rank(*score, candidates[index]) <= rank(*best_score_, best_)) {
                best_ = candidates[index];
                best_score_ = score;
            }
        }
    }

    const Bench& bench_;
    const Metric& goal_;
    Mutator mutator_;
    TestOptions other_options_;
    PassList best_;
    std::set<PassList> seen_;
    std::optional<Score> best_score_;
    std::optional<Score> start_score_;
    std::size_t tried_ = 0;
    std::vector<Complaint> failures_;
};

/// Moves a random half of the programs to a bench of their own.
Bench hold_out(Bench& bench, Random& random) {
    Bench held = bench;
    held.programs.clear();
    while (held.programs.size() + 1 < bench.programs.size()) {
        const auto chosen = bench.programs.begin() + static_cast<std::ptrdiff_t>(random.below(bench.programs.size()));
        held.programs.push_back(*chosen);
        bench.programs.erase(chosen);
    }
    std::ranges::sort(held.programs, {}, &GoldenTest::name);
    return held;
}

/// "-a +b" for a list that has lost `a` and gained `b`. A pass that has moved shows as both.
std::string changes_between(const PassList& before, const PassList& after) {
    const std::vector<std::string_view> old_passes(before.begin(), before.end());
    const std::vector<std::string_view> new_passes(after.begin(), after.end());
    std::string changes;
    for (const DiffLine& line : diff_lines(old_passes, new_passes)) {
        if (line.edit == Edit::remove) changes += " -" + pass_name(before[line.before]);
        if (line.edit == Edit::add) changes += " +" + pass_name(after[line.after]);
    }
    return changes.empty() ? "none" : changes.substr(1);
}

}  // namespace

Experiment search(const Bench& bench, const Pipeline& start, const SearchOptions& options) {
    if (bench.programs.size() < 2) throw InputError("a search needs two programs: one to search on, one to report on");
    const Metric& goal = options.goal == SearchOptions::Goal::size ? size_metric : steps_metric;
    Random random(options.seed);
    Bench seen = bench;
    const Bench unseen = hold_out(seen, random);
    Climber climber(seen, start, goal, random);
    climber.climb(options.budget);

    Experiment experiment = unseen.compare("Programs that the search did not see", {start, climber.best()});
    std::vector<std::string> names;
    std::ranges::transform(seen.programs, std::back_inserter(names), &GoldenTest::name);
    experiment.notes.push_back(
        fmt::format("Tried {} pipelines, with seed {}, on: {}", climber.tried(), options.seed, fmt::join(names, ", ")));
    experiment.notes.push_back(fmt::format("Change in {} on those: {}", goal.key, percent_change(climber.gain())));
    if (const auto unseen_gain = ratio(experiment.series[1].mean(), experiment.series[0].mean(), goal)) {
        experiment.notes.push_back(
            fmt::format("Change in {} on the others: {}", goal.key, percent_change(*unseen_gain)));
    }
    experiment.notes.push_back("Changes: " +
                               changes_between(passes_run_by(start.options), passes_run_by(climber.best().options)));
    experiment.notes.push_back("Found: " + climber.best().command());
    std::ranges::copy(climber.failures(), std::back_inserter(experiment.failures));
    return experiment;
}

}  // namespace cminus::lab
