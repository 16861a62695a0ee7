#include "driver/fitting.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include "driver/frames.hpp"
#include "driver/large_stack.hpp"
#include "driver/outside_passes.hpp"
#include "driver/profiles.hpp"

namespace cminus {
namespace {

constexpr double no_copy_is_worth = std::numeric_limits<double>::infinity();

struct Attempt {
    Pipeline steps;
    Compilation result;
    Frames frames;
    std::int64_t tac_size = 0;       ///< Before the optimiser. -O0 makes at least as many words of code.
    std::int64_t uncopied_size = 0;  ///< In instructions too, once tidied but before the first copy.

    const Allowance& allowance() const { return result.budget.allowance(); }
    std::int64_t size() const { return result.succeeded() ? std::ssize(result.program().code) : INT64_MAX; }
};

template <class Module>
std::int64_t count_instructions(const Module& module) {
    std::int64_t count = 0;
    for (const auto& function : module.functions) {
        for (const BlockId block : function.order) count += std::ssize(function[block].instructions);
    }
    return count;
}

void measure_before_copies(Attempt& attempt, const AnyIr& ir) {
    if (!attempt.result.budget.granted().empty()) return;
    const auto* in_ssa = get_if<ssa::Module>(&ir.module);
    attempt.uncopied_size = in_ssa ? count_instructions(*in_ssa) : count_instructions(get<tac::Module>(ir.module));
}

/// The worths of the copies that it made, the least first.
std::vector<double> worths_of(const Attempt& attempt) {
    std::set<double> worths;
    for (const Budget::Copy& copy : attempt.result.budget.granted()) worths.insert(copy.worth);
    return {worths.begin(), worths.end()};
}

class Planner {
public:
    Planner(const Compilation& start, const CompileOptions& options) : start_(start), options_(options) {}

    Plan plan(const Pipeline& pipeline) try {
        Attempt kept = choose(pipeline);
        if (kept.result.succeeded() && is_level(pipeline, "Os")) {
            Attempt rival = choose(level("O1"));
            if (rival.size() < kept.size()) kept = std::move(rival);
        }
        std::string verdict = verdict_on(kept, pipeline);
        return {std::move(kept.steps), kept.allowance(), std::move(verdict), std::move(kept.result)};
    } catch (const PassFailure&) {
        latest_.failure = std::current_exception();
        return std::move(latest_);
    }

    bool is_level(const Pipeline& pipeline, std::string_view name) const {
        return to_string(pipeline) == to_string(level(name));
    }

private:
    Pipeline level(std::string_view name) const {
        Pipeline pipeline = make_pipeline(name, "", start_.ir.kind());
        add_profile_steps(pipeline, options_.profiling);
        return pipeline;
    }

    Attempt attempt(const Pipeline& pipeline, const Allowance& allowance) {
        latest_ = {pipeline, allowance};
        Attempt made{pipeline, start_};
        made.result.budget = Budget(allowance);
        const auto measure = [&](const Step& step, const AnyIr& ir) {
            if (made.tac_size == 0 && ir.kind() == IrKind::tac)
                made.tac_size = count_instructions(get<tac::Module>(ir.module));
            if (ir.kind() == IrKind::tac || ir.kind() == IrKind::ssa) measure_before_copies(made, ir);
            if (step.output == IrKind::tm) made.frames = Frames(get<mir::Framed>(ir.module), made.result.budget);
        };
        run_passes(made.result, pipeline,
                   {.profiling = options_.profiling,
                    .verify_each = options_.verify_each,
                    .run_external = options_.run_external,
                    .announce = options_.announce,
                    .before = measure});
        return made;
    }

    /// The attempt at a level with everything allowed.
    const Attempt& plain(const std::string& name) {
        if (!plain_.contains(name)) plain_.emplace(name, attempt(level(name), {}));
        return plain_.at(name);
    }

    Attempt choose(const Pipeline& pipeline) {
        Attempt free = attempt(pipeline, {});
        if (!free.result.succeeded() || is_far_too_large(free)) return free;
        if (code_fits(free) && data_fits(free)) return free;

        std::optional<Attempt> small_enough = fit_code(free);
        std::optional<Attempt> fitting = small_enough ? fit_data(*small_enough) : std::nullopt;
        const auto is_this = [&](std::string_view name) { return is_level(pipeline, name); };
        if (!fitting && std::ranges::any_of(level_names, is_this)) fitting = fit_another_level();
        if (!fitting) fitting = std::move(small_enough);
        return fitting ? std::move(*fitting) : std::move(free);
    }

    /// Spares a large program the further attempts. It was twice too large before any copy was made, and still is
    /// without what its copies were thought to add.
    bool is_far_too_large(const Attempt& free) const {
        const std::int64_t room = options_.room.code_words;
        std::int64_t copied = 0;
        for (const Budget::Copy& copy : free.result.budget.granted()) copied += copy.words;
        return free.uncopied_size > 2 * room && free.size() - std::min(copied, 64 * room) > 2 * room;
    }

    std::optional<Attempt> fit(const std::string& name) {
        const std::optional<Attempt> small_enough = fit_code(plain(name));
        return small_enough ? fit_data(*small_enough) : std::nullopt;
    }

    /// What fits at -O0 or -O1 must fit at every level. -Os makes faster code than either, so it gets a try.
    std::optional<Attempt> fit_another_level() {
        std::optional<Attempt> simple = fit("O1");
        if (!simple && plain("O1").tac_size <= options_.room.code_words) simple = fit("O0");
        std::optional<Attempt> compact = simple ? fit("Os") : std::nullopt;
        return compact ? std::move(compact) : std::move(simple);
    }

    // Code.

    bool code_fits(const Attempt& attempt) const { return attempt.size() <= options_.room.code_words; }

    Attempt with_copies(const Attempt& like, double least_worth, std::int64_t spare_words = 0) {
        Allowance allowance = like.allowance();
        allowance.least_worth = least_worth;
        allowance.spare_words = spare_words;
        return attempt(like.steps, allowance);
    }

    /// The most copies that fit, if the code can fit at all. `free` made them all.
    std::optional<Attempt> fit_code(const Attempt& free) {
        if (code_fits(free)) return free;
        std::vector<double> worths = worths_of(free);
        const bool has_routine_copies = std::erase(worths, routine_worth) > 0;

        const Attempt modest = worths.empty() ? free : with_copies(free, routine_worth);
        if (code_fits(modest)) return spend_spare_words(add_worthiest_copies(modest, worths));
        if (!has_routine_copies || modest.size() > 2 * options_.room.code_words) return std::nullopt;
        Attempt lean = with_copies(free, no_copy_is_worth);
        return code_fits(lean) ? std::optional(spend_spare_words(std::move(lean))) : std::nullopt;
    }

    /// A binary search for the least worth at which the code still fits. At the first of the `worths` it does not.
    Attempt add_worthiest_copies(Attempt best, const std::vector<double>& worths) {
        constexpr int most_tries = 6;
        std::size_t too_low = 0, high_enough = worths.size();
        for (int tries = 0; tries < most_tries && too_low + 1 < high_enough; ++tries) {
            const std::size_t middle = (too_low + high_enough) / 2;
            Attempt next = with_copies(best, worths[middle]);
            if (code_fits(next)) {
                best = std::move(next);
                high_enough = middle;
            } else {
                too_low = middle;
            }
        }
        return best;
    }

    /// Another, for how many more words may be spent. The passes only estimate, so it may be more than are left.
    Attempt spend_spare_words(Attempt best) {
        constexpr int most_tries = 3;
        std::int64_t enough = 0, too_many = 4 * (options_.room.code_words - best.size());
        for (int tries = 0; tries < most_tries && enough + 1 < too_many; ++tries) {
            const std::int64_t middle = (enough + too_many) / 2;
            Attempt next = with_copies(best, best.allowance().least_worth, middle);
            if (code_fits(next)) {
                best = std::move(next);
                enough = middle;
            } else {
                too_many = middle;
            }
        }
        return best;
    }

    // Data.

    /// True too if the program has no claim to fit.
    bool data_fits(const Attempt& attempt) {
        const Frames& frames = attempt.frames;
        const Word room = options_.room.data_words;
        if (frames.frame_for_every_call || frames.global_words > 2 * room) return true;
        const bool can_start = frames.data_words <= room;
        if (can_start && !frames.has_recursion()) return true;
        if (!plain("O0").result.succeeded()) return true;
        const Frames& book = plain("O0").frames;
        if (book.data_words > room) return can_start || plain("O1").frames.data_words > room;
        return can_start && recurses_as_deeply(frames, book, room);
    }

    /// The next thing to give up for the sake of data memory. A recursive frame counts many times, so those go first.
    std::optional<Allowance> thriftier(const Attempt& attempt) {
        Allowance next{.thrift = attempt.allowance().thrift,
                       .all_frames_on_stack = attempt.allowance().all_frames_on_stack};
        const std::vector<const Frame*> swollen = swollen_frames(attempt.frames, plain("O0").frames);
        for (const bool recursive : {true, false}) {
            for (const Frame* frame : swollen) {
                if (frame->recursive != recursive) continue;
                Thrift& thrift = next.thrift[frame->function];
                thrift = thrift == Thrift::none ? Thrift::no_inlining : Thrift::no_keeping;
            }
            if (next.thrift != attempt.allowance().thrift) return next;
        }
        if (next.all_frames_on_stack) return std::nullopt;
        next.all_frames_on_stack = true;
        return next;
    }

    /// Starts from an attempt whose code fits.
    std::optional<Attempt> fit_data(const Attempt& first) {
        constexpr int most_tries = 8;
        std::optional<Attempt> best = first;
        for (int tries = 0; best && !data_fits(*best); ++tries) {
            const std::optional<Allowance> next = thriftier(*best);
            if (!next || tries == most_tries) return std::nullopt;
            best = fit_code(attempt(first.steps, *next));
        }
        return best;
    }

    std::string verdict_on(const Attempt& kept, const Pipeline& asked) const {
        const auto [code_words, data_words] = options_.room;
        for (const std::string_view name : {"O0", "O1", "Os"}) {
            if (to_string(kept.steps) == to_string(asked) || !is_level(kept.steps, name)) continue;
            if (is_level(asked, "Os") && name == "O1") return "this is the code of -O1, which is smaller";
            return fmt::format("{}: only the code of -{} fits in {} words of code and {} of data", held_back_notice,
                               name, code_words, data_words);
        }
        if (!code_fits(kept)) {
            return fmt::format("this program does not fit in {} words of code, so it is optimised freely", code_words);
        }
        std::vector<std::string> limits;
        if (kept.allowance().limits_code()) limits.push_back(fmt::format("{} words of code", code_words));
        if (kept.allowance().limits_data()) limits.push_back(fmt::format("{} words of data", data_words));
        if (limits.empty()) return "";
        return fmt::format("{}, to fit in {}; -O3 has no budget", held_back_notice, fmt::join(limits, " and "));
    }

    const Compilation& start_;
    const CompileOptions& options_;
    std::map<std::string, Attempt> plain_;
    Plan latest_;  ///< The attempt that is to blame if a pass fails.
};

bool has_budget(const Pipeline& pipeline) {
    const Parameters::value_type wanted{fit_parameter, 0};
    return !pipeline.empty() && pipeline.back().output == IrKind::tm &&
           std::ranges::count(pipeline.back().parameters, wanted) == 0;
}

}  // namespace

Plan make_plan(const Compilation& start, Pipeline pipeline, const CompileOptions& options) {
    Planner planner(start, options);
    if (!start.succeeded()) return {std::move(pipeline)};
    pipeline = with_outside_prerequisites(start, std::move(pipeline), options);
    const bool can_choose = start.ir.kind() != IrKind::mir && has_budget(pipeline) && !planner.is_level(pipeline, "O0");
    if (!can_choose) return {std::move(pipeline)};
    Plan plan;
    on_large_stack([&] { plan = planner.plan(pipeline); });
    return plan;
}

void follow_plan(Plan& plan, std::span<const Step> steps, Compilation& compilation, const CompileOptions& options) {
    const bool is_known = !options.before && !options.after && steps.size() == plan.steps.size();
    if (is_known && plan.failure) std::rethrow_exception(plan.failure);
    if (is_known && plan.result) {
        compilation = std::move(*plan.result);
        return;
    }
    plan.result.reset();
    compilation.budget = Budget(plan.allowance);
    compilation.verdict = plan.verdict;
    run_passes(compilation, steps, options);
}

}  // namespace cminus
