// cminus-grade: grades a class's compilers. docs/reference/grading.md is its manual.
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>

#include <algorithm>
#include <clocale>
#include <set>

#include "support/files.hpp"
#include "support/text.hpp"
#include "tools/common/parallel.hpp"
#include "tools/grade/class_report.hpp"
#include "tools/grade/examiner.hpp"
#include "tools/grade/feedback.hpp"

namespace cminus::grade {
namespace {

namespace fs = std::filesystem;

struct Request {
    fs::path suite, submissions, out;
    std::string config;
    Recipe recipe;
    unsigned seconds = 0;  ///< 0 leaves it to the settings.
    unsigned jobs = 1;
    bool no_sandbox = false;
    bool fresh = false;
};

Request parse_request(int argc, char** argv) {
    Request request;
    std::string out;
    CommandLine line("cminus-grade", "[options] SUITE SUBMISSIONS -o OUT",
                     "Grades a class's compilers.\n"
                     "SUITE is a folder of golden tests. Each folder or archive in SUBMISSIONS is a student.");
    line.value("output,o", "OUT", out, "write grades.csv, the class's page and each student's feedback in this folder");
    line.value("config", "FILE", request.config, "the settings (default: SUITE/grade.toml, if there is one)");
    line.value("build", "COMMAND", request.recipe.build, "a line for the shell that builds a submission, as in 'make'");
    line.value(
        "compiler", "COMMAND", [&](const std::string& text) { request.recipe.compiler.emplace(text); },
        "how to compile a test in a submission's folder, as in './mycc {source} -o {output}'");
    request.recipe.runner.add_options(line);
    line.number("timeout", request.seconds, "stop a compiler or a program after N seconds (default: 10)", 1);
    add_jobs_option(line, request.jobs);
    line.flag("fresh", request.fresh, "redo everything, even what has not changed since the last run");
    line.flag("no-sandbox", request.no_sandbox, "run students' code unconfined, with your own rights");
    line.epilogue("The exit status is 0 once the class is graded, whatever the scores.");
    const Operands operands = line.parse(argc, argv);
    std::vector<std::string> folders = operands.files;
    folders.insert(folders.end(), operands.arguments.begin(), operands.arguments.end());
    if (folders.size() != 2) throw UsageError("name the folder of tests, and then the folder of submissions");
    if (out.empty()) throw UsageError("name a folder for the results with -o");
    request.suite = folders[0];
    request.submissions = folders[1];
    request.out = out;
    return request;
}

/// With no links, and no `/` at its end.
fs::path whole_path(const fs::path& path) { return (weakly_canonical(absolute(path)) / "").parent_path(); }

/// Otherwise students' programs would be taken for tests, or the tests or the results for a student.
void require_apart(const Request& request) {
    const Paths folders{request.suite, request.submissions, request.out};
    for (const fs::path& inner : folders) {
        for (const fs::path& outer : folders) {
            if (&inner == &outer || !lies_in(whole_path(inner), whole_path(outer))) continue;
            throw UsageError(
                fmt::format("'{}' lies in '{}'; the tests, the submissions and the results each need a folder "
                            "of their own",
                            inner.native(), outer.native()));
        }
    }
}

Settings settings_for(const Request& request) {
    const fs::path file = request.config.empty() ? request.suite / "grade.toml" : fs::path(request.config);
    Settings settings = request.config.empty() && !exists(file) ? Settings() : parse_settings(read_file(file), file);
    settings.recipe = settings.recipe.overridden_by(request.recipe);
    if (request.seconds != 0) settings.limits.seconds = request.seconds;
    return settings;
}

void warn(std::string_view message) { fmt::print(stderr, "cminus-grade: warning: {}\n", message); }

Roll call_roll(const Request& request, const Settings& settings) {
    Roll roll = find_submissions(request.submissions);
    for (const std::string& name : roll.ignored) {
        warn(fmt::format("'{}' is neither a folder nor an archive, so it is not graded", printable(name, 255)));
    }
    if (roll.submissions.empty()) throw InputError("there is no submission in '" + request.submissions.string() + "'");
    for (const auto& [student, rule] : settings.student_rules) {
        if (std::ranges::count(roll.submissions, student, &Submission::student) > 0) continue;
        warn(fmt::format("the settings name '{}', who has no submission", printable(student, 255)));
    }
    return roll;
}

/// All that students must not see. A test or a submission may be a link to somewhere else.
Paths secrets_of(const Request& request, const Rubric& rubric, const Roll& roll) {
    std::set<fs::path> all{whole_path(request.suite), whole_path(request.submissions), whole_path(request.out)};
    for (const Question& question : rubric.questions) {
        all.insert(whole_path(question.test.path).parent_path());
        if (question.test.answer) all.insert(whole_path(question.test.answer->file).parent_path());
    }
    for (const Submission& submission : roll.submissions) all.insert(whole_path(submission.path));
    Paths outermost;
    for (const fs::path& path : all) {
        if (outermost.empty() || !lies_in(path, outermost.back())) outermost.push_back(path);
    }
    return outermost;
}

/// The lock lasts until this program ends.
fs::path open_store(const fs::path& out) {
    const fs::path store = whole_path(out) / ".store";
    std::error_code error;
    create_directories(store, error);
    if (error) throw FileError(fmt::format("cannot write '{}': {}", out.native(), error.message()));
    const int descriptor = open(store.c_str(), O_RDONLY | O_CLOEXEC);
    if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        throw FileError(fmt::format("another run is writing '{}'", out.native()));
    }
    return store;
}

void print_scores(const std::vector<Grade>& grades) {
    std::size_t width = 0;
    for (const Grade& grade : grades) width = std::max(width, printable(grade.student).size());
    for (const Grade& grade : grades) {
        fmt::print("{:{}}  {:>6} / {}{}{}\n", printable(grade.student), width, format_points(grade.score()),
                   format_points(grade.max_score()), grade.problem.empty() ? "" : "  ", grade.problem);
    }
}

int run(const Request& request) {
    std::setlocale(LC_CTYPE, "C.UTF-8");  // Or libarchive gives up on a name that is not ASCII.
    require_apart(request);
    const Settings settings = settings_for(request);
    const Rubric rubric = make_rubric(request.suite, settings);
    const Roll roll = call_roll(request, settings);
    const fs::path store = open_store(request.out);
    const Sandbox sandbox(settings, secrets_of(request, rubric, roll), !request.no_sandbox);
    Examiner examiner{settings, rubric, sandbox, whole_path(request.suite), store, request.fresh};

    std::vector<Grade> grades;
    std::size_t marks = 0;
    for (const Submission& submission : roll.submissions) {
        grades.push_back(examiner.blank_grade(submission.student));
        marks += grades.back().marks.size();
    }
    {
        Progress progress("grading", marks);
        for_each_parallel(grades.size(), request.jobs, [&](std::size_t index) {
            examiner.examine(roll.submissions[index], grades[index], progress);
            write_feedback(request.out / grades[index].student, grades[index]);
        });
    }
    write_file(request.out / "grades.csv", grades_csv(rubric, grades));
    write_file(request.out / "index.html", class_page(rubric, grades));

    print_scores(grades);
    if (!rubric.skipped.empty()) fmt::print("{} of the suite not used\n", counted(rubric.skipped.size(), "test"));
    fmt::print("{} run, {} unchanged; see {}\n", counted(examiner.tests_run, "test"), examiner.tests_recalled.load(),
               (request.out / "index.html").native());
    return exit_status::success;
}

}  // namespace
}  // namespace cminus::grade

int main(int argc, char** argv) {
    return cminus::guarded_main("cminus-grade",
                                [&] { return cminus::grade::run(cminus::grade::parse_request(argc, argv)); });
}
