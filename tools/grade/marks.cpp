#include "tools/grade/marks.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

namespace cminus::grade {
namespace {

/// What one compile command did with the valid programs.
struct Habits {
    bool met_valid_program = false;
    bool accepts_some = false;
    bool writes_code = false;        ///< A parser, say, never does, so there the lack of code means nothing.
    bool complains_in_vain = false;  ///< It said "error" of a program whose code then ran right.
    bool met_program_to_run = false;
    bool runs_some_right = false;
};

const std::string& command_of(const Mark& mark) {
    static const std::string none;
    return mark.recipe.compiler ? mark.recipe.compiler->text() : none;
}

bool gives_sign_of_refusal(const Attempt& attempt, const Habits& habits, const Signs& refusal) {
    const bool silence_tells = refusal.by_silence && (habits.writes_code || !refusal.is_default);
    return attempt.bad_status || (attempt.no_code && silence_tells) ||
           (attempt.complained && !habits.complains_in_vain);
}

std::map<std::string, Habits> habits_of(const std::vector<Mark>& marks, const Signs& refusal) {
    std::map<std::string, Habits> by_command;
    for (const Mark& mark : marks) {
        Habits& habits = by_command[command_of(mark)];
        if (command_of(mark).find("{output}") != std::string::npos) habits.writes_code = true;
        if (mark.question->runs() && !mark.attempt.no_code) habits.writes_code = true;
        if (mark.question->expect != Expect::output) continue;
        habits.met_program_to_run = true;
        if (!mark.attempt.failure.empty()) continue;
        habits.runs_some_right = true;
        if (mark.attempt.complained) habits.complains_in_vain = true;
    }
    for (const Mark& mark : marks) {
        if (mark.question->expect == Expect::refuse) continue;
        Habits& habits = by_command[command_of(mark)];
        habits.met_valid_program = true;
        const bool got_through = mark.question->runs() ? !mark.attempt.no_code : mark.attempt.failure.empty();
        if (got_through && !gives_sign_of_refusal(mark.attempt, habits, refusal)) habits.accepts_some = true;
    }
    return by_command;
}

std::string why_failed(const Mark& mark, const Habits& habits, const Signs& refusal) {
    if (!mark.attempt.failure.empty()) return mark.attempt.failure;
    const bool refused = gives_sign_of_refusal(mark.attempt, habits, refusal);
    switch (mark.question->expect) {
        case Expect::accept: return refused ? "the compiler refused a valid program" : "";
        case Expect::refuse:
            if (!refused) return "the compiler accepted a program that has an error";
            return habits.met_valid_program && !habits.accepts_some ? "the compiler refuses every valid program too"
                                                                    : "";
        case Expect::fault:
            return habits.met_program_to_run && !habits.runs_some_right ? "its code fails in every other program too"
                                                                        : "";
        default: return "";
    }
}

}  // namespace

double Grade::score() const {
    double total = 0;
    for (const Mark& mark : marks) total += mark.score();
    return total;
}

double Grade::max_score() const {
    double total = 0;
    for (const Mark& mark : marks) total += mark.question->points;
    return total;
}

void settle_marks(std::vector<Mark>& marks, const Signs& refusal) {
    const std::map<std::string, Habits> habits = habits_of(marks, refusal);
    for (Mark& mark : marks) mark.failure = why_failed(mark, habits.at(command_of(mark)), refusal);
}

std::string format_points(double points) { return fmt::format("{:.15g}", std::round(points * 100) / 100); }

}  // namespace cminus::grade
