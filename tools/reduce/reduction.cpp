#include "tools/reduce/reduction.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iterator>
#include <map>
#include <sstream>

#include "driver/compile.hpp"
#include "support/text.hpp"
#include "tools/reduce/reduce.hpp"
#include "tools/reduce/reporter.hpp"
#include "tools/reduce/tiny.hpp"

namespace cminus::reduce {
namespace {

/// What the reducer must know of a language.
struct Manner {
    std::string printer = "output";
    bool globals_start_at_zero = true;  ///< By the course's own definition, and not just by ours.
    bool is_tiny = false;
};

Manner manner_of(std::optional<Language> language) {
    static const std::map<std::string_view, Manner> manners{
        {"louden", {"output", false}}, {"guelph", {"output", false}},  {"michigan", {"write", false}},
        {"cminor", {"print"}},         {"sysy", {"putint"}},           {"cminusf", {"output"}},
        {"bminor", {"print"}},         {"tiny", {"write", true, true}}};
    return language ? manners.at(name_of(*language)) : Manner{};
}

class Reduction {
public:
    Reduction(fuzz::Trial trial, const Failure& failure, const fuzz::Vocabulary& vocabulary)
        : trial_(std::move(trial)),
          failure_(failure),
          vocabulary_(vocabulary),
          lines_(split_lines(trial_.source).size()) {}

    fuzz::Trial run() {
        trial_.max_steps = 2 * failure_.steps + 1000;  // Many edits make a loop endless.
        Candidate best = first_candidate();
        if (!trial_.compiler.empty()) forbid_what_it_does_not_need();

        // One wrong value looks like another. So the very values are kept until little but their cause is left.
        if (!failure_.instance.empty()) {
            best =
                drop_what_is_unrelated(best, [&](const Candidate& candidate) { return fails_alike(candidate, true); });
        }
        const auto output_of = [&](const Candidate& candidate) {
            fuzz::Trial probe = trial_for(candidate);
            probe.most_liberties = {};
            return meaning_of(probe).output;
        };
        best = shrink(
            best, [&](const Candidate& candidate) { return fails_alike(candidate, false); },
            Evaluator{manner_.printer, output_of});
        trial_ = trial_for(best);
        if (trial_.compiler.empty()) shrink_pipeline();
        return trial_;
    }

private:
    /// Also settles the language, so that a smaller program cannot drift into another.
    Words scan() {
        const Compilation scanned =
            compile({trial_.name, trial_.source}, {make_pipeline("O0").front()}, {trial_.language});
        trial_.language.language = scanned.front_end.language;
        manner_ = manner_of(trial_.language.language);
        const auto& module = get<tokens::Module>(scanned.ir.module);
        Words words;
        for (const tokens::Token& token : module.tokens) {
            if (token.kind != tokens::Kind::end) words.emplace_back(module.text(token));
        }
        return manner_.is_tiny ? disguised_tiny(words) : words;
    }

    Candidate first_candidate() {
        std::istringstream input(trial_.input);
        Candidate start{scan(), {std::istream_iterator<std::string>(input), {}}};
        if (fails_alike(start, false)) return start;
        // A program that reads characters may need its input's white space.
        start.input = {trial_.input.ends_with('\n') ? trial_.input.substr(0, trial_.input.size() - 1) : trial_.input};
        if (fails_alike(start, false)) return start;
        throw InputError("the failure goes away when the comments and the layout do");
    }

    /// Otherwise the student's bug could be swapped for a difference that the course allows.
    void forbid_what_it_does_not_need() {
        forbid_if_unneeded(&fuzz::Trial::overflow);
        forbid_if_unneeded(&fuzz::Trial::runs_off_main);
        if (!manner_.globals_start_at_zero) forbid_if_unneeded(&fuzz::Trial::reads_unset_globals);
    }

    void forbid_if_unneeded(bool fuzz::Trial::* liberty) {
        fuzz::Trial stricter = trial_;
        stricter.*liberty = false;
        if (meaning_of(stricter).is_specified) trial_ = stricter;
    }

    fuzz::Trial trial_for(const Candidate& candidate) const {
        fuzz::Trial trial = trial_;
        trial.source = manner_.is_tiny ? lay_out_tiny(candidate.program) : lay_out(candidate.program);
        trial.input = candidate.input.empty() ? "" : fmt::format("{}\n", fmt::join(candidate.input, " "));
        return trial;
    }

    /// A candidate that does is the new best, and no later one may take a liberty that it does without.
    bool fails_alike(const Candidate& candidate, bool with_same_values) {
        const fuzz::Trial trial = trial_for(candidate);
        const Failure found = find_failure(trial, vocabulary_);
        const bool is_alike = found.is_like(failure_) && (!with_same_values || found.instance == failure_.instance);
        if (is_alike) {
            trial_.most_liberties = found.liberties;
            lines_ = split_lines(trial.source).size();
        }
        reporter_.tried(lines_);
        return is_alike;
    }

    /// Leaves out each pass that the failure does not need. Required passes come back by themselves.
    void shrink_pipeline() {
        const std::string all = to_string(trial_.pipeline(trial_.passes));
        std::vector<std::string_view> names = split_list(all);
        for (std::size_t index = names.size(); index-- > 0 && names.size() > 1;) {
            std::vector<std::string_view> fewer = names;
            fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(index));
            fuzz::Trial shorter = trial_;
            shorter.passes = fmt::to_string(fmt::join(fewer, ","));
            reporter_.tried(lines_);
            if (!find_failure(shorter, vocabulary_).is_like(failure_)) continue;
            names = fewer;
            trial_ = shorter;
        }
    }

    fuzz::Trial trial_;
    const Failure& failure_;
    const fuzz::Vocabulary& vocabulary_;
    Manner manner_;
    std::size_t lines_;
    Reporter reporter_;
};

}  // namespace

fuzz::Trial smallest_like(fuzz::Trial trial, const Failure& failure, const fuzz::Vocabulary& vocabulary) {
    return Reduction(std::move(trial), failure, vocabulary).run();
}

}  // namespace cminus::reduce
