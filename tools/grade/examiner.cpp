#include "tools/grade/examiner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "support/interrupts.hpp"
#include "tools/grade/fingerprint.hpp"
#include "tools/grade/memo.hpp"

namespace cminus::grade {
namespace {

namespace fs = std::filesystem;

StudentRule rule_for(const Settings& settings, const std::string& student) {
    const auto rule = settings.student_rules.find(student);
    return rule == settings.student_rules.end() ? StudentRule{} : rule->second;
}

/// `src`, and any other with which a path in the commands starts, as `bin` does in `./bin/mycc`.
std::set<std::string> folders_expected_by(const Recipe& recipe) {
    std::set<std::string> folders{"src"};
    std::istringstream words(recipe.build.value_or("") + ' ' + (recipe.compiler ? recipe.compiler->text() : ""));
    for (std::string word; words >> word;) {
        if (word.starts_with("./")) word.erase(0, 2);
        const std::size_t slash = word.find('/');
        if (slash != 0 && slash != std::string::npos) folders.insert(word.substr(0, slash));
    }
    return folders;
}

/// A student's folder in the store:
///
///     memo.json
///     built/           the submission as its build left it, before it had seen any test
///     work/project/    the copy that its commands run in
///     work/test/
///
/// The paths are the same in every run, since a build may write them into its programs.
class Desk {
public:
    Desk(const Examiner& examiner, const Submission& submission)
        : settings_(examiner.settings),
          sandbox_(examiner.sandbox),
          submission_(submission),
          recipe_(settings_.recipe.overridden_by(rule_for(settings_, submission.student).recipe)),
          build_(recipe_.build.value_or("")),
          folder_(examiner.store / submission.student),
          work_(folder_ / "work"),
          watch_(settings_.limits, work_) {
        create_directories(folder_);
        memo_ = examiner.fresh ? Memo{fingerprint()} : load_memo(folder_ / "memo.json", fingerprint());
    }
    Desk(const Desk&) = delete;
    Desk& operator=(const Desk&) = delete;
    ~Desk() { remove_tree(work_); }

    Memo& memo() { return memo_; }
    void save() const { save_memo(folder_ / "memo.json", memo_); }
    const std::string& build_log() const { return build_log_; }

    /// The first call makes the copy. Throws `InputError` if the submission cannot be unpacked or built.
    Bench bench() {
        if (!is_ready_) prepare();
        is_ready_ = true;
        return {settings_, sandbox_, work_ / "project", work_ / "test", watch_};
    }

private:
    std::string fingerprint() const {
        const Limits& limits = settings_.limits;
        Fingerprint fingerprint;
        fingerprint.add(version()).add(fingerprint_of(submission_, megabytes(limits.submission_mb))).add(build_);
        fingerprint.add(fmt::format("{} {} {} {} {}", sandbox_.confines(), limits.memory_mb, limits.processes,
                                    limits.disk_mb, limits.submission_mb));
        for (const fs::path& folder : settings_.readable) fingerprint.add(weakly_canonical(folder).native());
        for (const std::string& folder : folders_expected_by(recipe_)) fingerprint.add(folder);
        return fingerprint.text();
    }

    void prepare() {
        const fs::path built = folder_ / "built";
        const std::uint64_t room = megabytes(settings_.limits.disk_mb);
        remove_tree(work_);
        create_directories(work_ / "test");
        if (memo_.is_built && exists(built)) return unpack(built, work_ / "project", room);

        // An older memo must not outlive the build that it describes.
        memo_.is_built = false;
        save();
        remove_tree(built);
        unpack_submission();
        if (build_.empty()) return;
        build();
        unpack(work_ / "project", built, room);
        memo_.is_built = true;
    }

    void unpack_submission() const {
        try {
            const std::uint64_t room = megabytes(settings_.limits.submission_mb);
            rename(unwrap(submission_.path, work_ / "unpacked", folders_expected_by(recipe_), room), work_ / "project");
        } catch (const InputError& error) {
            throw InputError(fmt::format("the submission cannot be unpacked: {}", error.what()));
        }
        remove_tree(work_ / "unpacked");
    }

    void build() {
        const Workplace workplace = sandbox_.workplace(work_ / "project", work_ / "test", {}, watch_);
        const ProcessResult result = workplace.start(
            {{"/bin/sh", "-c", "exec 2>&1\n" + build_}, "", {}, Seconds(settings_.limits.build_seconds)});
        if (result.succeeded()) return;
        build_log_ = abridged(fmt::format("$ {}\n{}{}", build_, result.out, result.err));
        throw InputError("the build " + result.describe());
    }

    CleanUpFirst clean_up_first_;
    const Settings& settings_;
    const Sandbox& sandbox_;
    const Submission& submission_;
    Recipe recipe_;
    std::string build_, build_log_;
    fs::path folder_, work_;
    Watch watch_;
    Memo memo_;
    bool is_ready_ = false;
};

}  // namespace

Grade Examiner::blank_grade(const std::string& student) const {
    const StudentRule rule = rule_for(settings, student);
    Grade grade{.student = student};
    for (const Question& question : rubric.questions) {
        const auto selects = [&](const std::string& pattern) { return question.matches(pattern); };
        if (!rule.only.empty() && std::ranges::none_of(rule.only, selects)) continue;
        Recipe recipe = settings.recipe.overridden_by(rule.recipe).overridden_by(question.recipe);
        if (recipe.compiler) recipe.compiler->settle("{suite}", suite);
        if (recipe.runner.command) recipe.runner.command->settle("{suite}", suite);
        recipe.other_compiler({});
        grade.marks.push_back({&question, std::move(recipe)});
    }
    return grade;
}

void Examiner::examine(const Submission& submission, Grade& grade, Progress& progress) {
    std::size_t done = 0;
    std::optional<Desk> desk;
    try {
        desk.emplace(*this, submission);
        std::map<std::string, Attempt>& known = desk->memo().attempts;
        std::map<std::string, Attempt> still_wanted;
        for (Mark& mark : grade.marks) {
            const std::string fingerprint = fingerprint_of_attempt(settings, mark.recipe, *mark.question);
            const bool is_known = known.contains(fingerprint);
            mark.attempt = is_known ? known.at(fingerprint) : make_attempt(desk->bench(), mark.recipe, *mark.question);
            // The student has the course's files, but not in our folder.
            mark.attempt.command = without_text(mark.attempt.command, (suite / "").native());
            still_wanted[fingerprint] = mark.attempt;
            ++(is_known ? tests_recalled : tests_run);
            ++done;
            progress.advance();
        }
        known = std::move(still_wanted);
        desk->save();
    } catch (const InputError& error) {
        grade.problem = error.what();
    } catch (const fs::filesystem_error& error) {
        grade.problem = "the submission's files cannot be used: " + error.code().message();
    }
    if (desk) grade.build_log = desk->build_log();
    for (std::size_t index = done; index < grade.marks.size(); ++index) {
        grade.marks[index].attempt = {.failure = "not run", .no_code = true};
    }
    progress.advance(grade.marks.size() - done);
    settle_marks(grade.marks, settings.refusal);
}

}  // namespace cminus::grade
