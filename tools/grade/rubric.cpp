#include "tools/grade/rubric.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>

#include "support/files.hpp"

namespace cminus::grade {
namespace {

/// What the test itself says, if anything.
std::optional<Expect> natural_expectation(const GoldenTest& test) {
    if (!test.is_source() || test.options.has({"--sanitize", "--link"})) return Expect::skip;
    if (test.expects_refusal()) return test.options.has({"-Werror"}) ? Expect::skip : Expect::refuse;
    if (test.options.has({"--check"})) return test.status == 0 ? Expect::accept : Expect::refuse;
    if (!test.expects_program_output()) return Expect::skip;
    if (test.expects_fault()) return test.options.has({"--max-steps"}) ? Expect::skip : Expect::fault;
    if (test.is_recorded()) return Expect::output;

    // Courses that publish no expectations name their tests good1, bad1 and so on.
    const std::string name = test.path.filename();
    if (name.starts_with("bad") || test.status == exit_status::bad_input) return Expect::refuse;
    if (name.starts_with("good")) return Expect::accept;
    return std::nullopt;
}

Question make_question(GoldenTest test, const Settings& settings) {
    Question question{.test = std::move(test)};
    std::optional<Expect> expect = natural_expectation(question.test);
    for (const TestRule& rule : settings.test_rules) {
        if (!question.matches(rule.pattern)) continue;
        if (rule.expect) expect = rule.expect;
        question.hidden = rule.hidden.value_or(question.hidden);
        question.recipe = question.recipe.overridden_by(rule.recipe);
    }
    question.expect = expect.value_or(Expect::output);
    if (question.expect == Expect::skip) return question;

    const std::string path = question.test.path;
    if (!question.test.defect.empty()) throw InputError(path + ": " + question.test.defect);
    if (question.expect == Expect::output && !question.test.is_recorded()) {
        throw InputError(path +
                         " has no expected output; record it with cminus-golden --update, or give it an 'expect'");
    }
    question.source = read_file(path);
    question.expected = question.test.expectation(stdout_extension).value_or("");
    if (settings.data_words != 0) {
        question.test.options = question.test.options.with({fmt::format("--dmem={}", settings.data_words)});
    }
    return question;
}

void require_match(const std::vector<Question>& questions, const std::string& pattern) {
    if (std::ranges::any_of(questions, [&](const Question& question) { return question.matches(pattern); })) return;
    throw InputError(fmt::format("the settings name '{}', which is no test or folder of the suite", pattern));
}

void give_points(std::vector<Question>& questions, const TestRule& rule) {
    const auto is_meant = [&](const Question& question) { return question.matches(rule.pattern); };
    const auto count = static_cast<double>(std::ranges::count_if(questions, is_meant));
    for (Question& question : questions) {
        if (is_meant(question))
            question.points = rule.total ? *rule.total / count : rule.points.value_or(question.points);
    }
}

}  // namespace

bool Question::matches(const std::string& pattern) const {
    const std::string plain = pattern.ends_with('/') ? pattern.substr(0, pattern.size() - 1) : pattern;
    const auto is_matched = [&](const std::string& name) {
        return name == plain || fnmatch(plain.c_str(), name.c_str(), 0) == 0;
    };
    for (std::filesystem::path name = test.name; !name.empty(); name = name.parent_path()) {
        if (is_matched(name)) return true;
    }
    return is_matched(test.name + test.path.extension().string());
}

std::optional<int> Question::status() const {
    if (test.answer) return test.answer->status;
    // On a real machine, a `void main` leaves any status at all.
    return expect == Expect::output && test.status != 0 ? std::optional(test.status) : std::nullopt;
}

Rubric make_rubric(const std::filesystem::path& suite, const Settings& settings) {
    std::vector<Question> all;
    for (GoldenTest& test : find_golden_tests(suite, settings.layout)) {
        all.push_back(make_question(std::move(test), settings));
    }
    for (const TestRule& rule : settings.test_rules) require_match(all, rule.pattern);
    for (const auto& [student, rule] : settings.student_rules) {
        for (const std::string& pattern : rule.only) require_match(all, pattern);
    }

    Rubric rubric;
    for (Question& question : all) {
        if (question.expect == Expect::skip) {
            rubric.skipped.push_back(question.test.name);
        } else {
            rubric.questions.push_back(std::move(question));
        }
    }
    if (rubric.questions.empty()) throw InputError("'" + suite.string() + "' has no test that can judge a compiler");
    for (const TestRule& rule : settings.test_rules) give_points(rubric.questions, rule);
    std::ranges::stable_sort(rubric.questions, {}, &Question::hidden);
    return rubric;
}

}  // namespace cminus::grade
