#include "tools/grade/feedback.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "support/files.hpp"
#include "support/text.hpp"
#include "tools/grade/html.hpp"
#include "tools/grade/submission.hpp"

namespace cminus::grade {
namespace {

/// Whether there is more to show than a line in the table.
bool has_story(const Mark& mark) {
    return !mark.question->hidden && !mark.attempt.command.empty() && (!mark.passed() || !mark.attempt.remark.empty());
}

std::string_view task_of(const Question& question) {
    switch (question.expect) {
        case Expect::accept: return "This program is valid, and must be accepted.";
        case Expect::refuse: return "This program has an error, and must be refused.";
        case Expect::fault: return "This program must print what is expected, and then stop with a fault.";
        default: return "This program must print what is expected.";
    }
}

std::string verdict_of(const Mark& mark) {
    if (!mark.passed()) return mark.failure;
    return mark.attempt.remark.empty() ? "passed" : "passed: " + mark.attempt.remark;
}

struct Exhibit {
    std::string_view caption;
    std::string text;
};

std::vector<Exhibit> run_exhibits(const Mark& mark) {
    if (!mark.question->runs()) return {};
    std::vector<Exhibit> exhibits{{"Input", abridged(mark.question->test.input)},
                                  {"Expected", abridged(mark.question->expected)}};
    if (!mark.attempt.no_code) exhibits.push_back({"Got", mark.attempt.output});
    return exhibits;
}

std::vector<Exhibit> other_exhibits(const Mark& mark) {
    std::vector<Exhibit> exhibits{{"Your compiler said", mark.attempt.compiler_said},
                                  {"Running its code gave", mark.attempt.run_said},
                                  {"To repeat the test", mark.attempt.command}};
    std::erase_if(exhibits, [](const Exhibit& exhibit) { return exhibit.text.empty(); });
    return exhibits;
}

// The page

std::string story_html(const Mark& mark, std::size_t number) {
    std::string html = fmt::format("<section id=\"test{}\">\n<h3>{}: <span class=\"{}\">{}</span></h3>\n<p>{}</p>\n",
                                   number, xml_text(mark.question->test.name), mark.passed() ? "good" : "bad",
                                   xml_text(verdict_of(mark)), task_of(*mark.question));
    html += html_listing("The program", abridged(mark.question->source, 64'000), true);
    html += "<div class=\"row\">\n";
    for (const Exhibit& exhibit : run_exhibits(mark)) html += html_box(exhibit.caption, exhibit.text);
    html += "</div>\n";
    for (const Exhibit& exhibit : other_exhibits(mark)) html += html_box(exhibit.caption, exhibit.text);
    if (!mark.attempt.code.empty()) html += html_listing("What your compiler wrote", mark.attempt.code, false);
    return html + "</section>\n";
}

std::string row_html(std::string_view name_html, bool passed, std::string_view verdict, double score, double points) {
    return fmt::format("<tr><td>{}</td><td class=\"{}\">{}</td><td class=\"number\">{} / {}</td></tr>\n", name_html,
                       passed ? "good" : "bad", xml_text(verdict), format_points(score), format_points(points));
}

std::string hidden_row_html(const Grade& grade) {
    Grade hidden;
    std::ranges::copy_if(grade.marks, std::back_inserter(hidden.marks),
                         [](const Mark& mark) { return mark.question->hidden; });
    if (hidden.marks.empty()) return "";
    const auto passed = std::ranges::count_if(hidden.marks, &Mark::passed);
    return row_html(counted(hidden.marks.size(), "hidden test"), passed == std::ssize(hidden.marks),
                    fmt::format("{} passed", passed), hidden.score(), hidden.max_score());
}

std::string feedback_page(const Grade& grade) {
    std::string html = fmt::format("<p class=\"score\">{} of {} points</p>\n", format_points(grade.score()),
                                   format_points(grade.max_score()));
    if (!grade.problem.empty()) html += fmt::format("<p class=\"bad\">Not tested: {}.</p>\n", xml_text(grade.problem));
    if (!grade.build_log.empty()) html += html_box("The build", grade.build_log);

    std::string rows, stories;
    for (std::size_t number = 0; number < grade.marks.size(); ++number) {
        const Mark& mark = grade.marks[number];
        if (mark.question->hidden) continue;
        std::string name = xml_text(mark.question->test.name);
        if (has_story(mark)) {
            name = fmt::format("<a href=\"#test{}\">{}</a>", number, name);
            stories += story_html(mark, number);
        }
        rows += row_html(name, mark.passed(), verdict_of(mark), mark.score(), mark.question->points);
    }
    html +=
        fmt::format("<table>\n<tr><th>Test</th><th>Result</th><th class=\"number\">Points</th></tr>\n{}{}</table>\n",
                    rows, hidden_row_html(grade));
    if (!stories.empty()) {
        html +=
            "<p>To repeat a test, copy the folder <code>failed</code> from beside this page into your project, and "
            "run its command there.</p>\n" +
            stories;
    }
    return html_page(grade.student, html);
}

// Gradescope

std::string story_text(const Mark& mark) {
    if (!has_story(mark)) return verdict_of(mark);
    std::string text = fmt::format("{}\n{}\n\nThe program:\n{}", verdict_of(mark), task_of(*mark.question),
                                   indented(decode_text(abridged(mark.question->source)), 200));
    for (const std::vector<Exhibit>& exhibits : {run_exhibits(mark), other_exhibits(mark)}) {
        for (const Exhibit& exhibit : exhibits)
            text += fmt::format("{}:\n{}", exhibit.caption, indented(exhibit.text, 50));
    }
    return text;
}

std::string gradescope_results(const Grade& grade) {
    nlohmann::ordered_json tests = nlohmann::ordered_json::array();
    int hidden_count = 0;
    for (const Mark& mark : grade.marks) {
        const bool hidden = mark.question->hidden;
        if (hidden) ++hidden_count;
        tests.push_back({{"name", hidden ? fmt::format("hidden test {}", hidden_count) : mark.question->test.name},
                         {"name_format", "text"},
                         {"score", mark.score()},
                         {"max_score", mark.question->points},
                         {"status", mark.passed() ? "passed" : "failed"},
                         {"output", hidden ? "" : story_text(mark)},
                         {"output_format", "text"},
                         {"visibility", hidden ? "hidden" : "visible"}});
    }
    const nlohmann::ordered_json results{
        {"score", std::stod(format_points(grade.score()))},
        {"output", grade.problem.empty() ? "" : grade.problem + '\n' + grade.build_log},
        {"output_format", "text"},
        {"stdout_visibility", "hidden"},
        {"tests", std::move(tests)}};
    return results.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

void write_test_files(const std::filesystem::path& folder, const Question& question) {
    create_directories(folder);
    write_file(folder / source_name(question), question.source);
    if (!question.runs()) return;
    write_file(folder / "input.txt", question.test.input);
    write_file(folder / "expected.txt", question.expected);
}

}  // namespace

void write_feedback(const std::filesystem::path& folder, const Grade& grade) {
    create_directories(folder);
    remove_tree(folder / "failed");  // A test may have been hidden since the last run.
    for (const Mark& mark : grade.marks) {
        if (has_story(mark)) write_test_files(folder / feedback_folder(*mark.question), *mark.question);
    }
    write_file(folder / "index.html", feedback_page(grade));
    write_file(folder / "results.json", gradescope_results(grade));
}

}  // namespace cminus::grade
