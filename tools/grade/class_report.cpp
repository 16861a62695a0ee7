#include "tools/grade/class_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "tools/grade/html.hpp"

namespace cminus::grade {
namespace {

const Mark* mark_for(const Grade& grade, const Question& question) {
    // Both lists are in the rubric's order.
    const auto mark = std::ranges::lower_bound(grade.marks, &question, {}, &Mark::question);
    return mark != grade.marks.end() && mark->question == &question ? &*mark : nullptr;
}

std::string link_to(const Grade& grade) {
    return fmt::format("<a href=\"{}/index.html\">{}</a>", url_part(grade.student), xml_text(grade.student));
}

std::string summary_html(std::span<const Grade> grades) {
    std::vector<double> percentages;
    for (const Grade& grade : grades) {
        percentages.push_back(grade.max_score() > 0 ? 100 * grade.score() / grade.max_score() : 0);
    }
    std::ranges::sort(percentages);
    const double median = (percentages[(grades.size() - 1) / 2] + percentages[grades.size() / 2]) / 2;
    return fmt::format("<p class=\"score\">{}, from {:.0f}% to {:.0f}%, with a median of {:.0f}%</p>\n",
                       counted(grades.size(), "student"), percentages.front(), percentages.back(), median);
}

std::string students_html(std::span<const Grade> grades) {
    std::string html =
        "<h2>Students</h2>\n<table>\n<tr><th>Student</th><th class=\"number\">Points</th><th></th><th>Note</th></tr>\n";
    for (const Grade& grade : grades) {
        html +=
            fmt::format("<tr><td>{}</td><td class=\"number\">{} / {}</td><td>{}</td><td class=\"bad\">{}</td></tr>\n",
                        link_to(grade), format_points(grade.score()), format_points(grade.max_score()),
                        html_bar(grade.score(), grade.max_score(), "good"), xml_text(grade.problem));
    }
    return html + "</table>\n";
}

/// How the class did on one test. A submission that was never run says nothing about the test.
struct Standing {
    const Question* question = nullptr;
    double tried = 0, failed = 0;
    std::map<std::string, std::vector<std::string>> links_by_failure;

    double share_failed() const { return tried > 0 ? failed / tried : 0; }
};

Standing standing_of(const Question& question, std::span<const Grade> grades) {
    Standing standing{&question};
    for (const Grade& grade : grades) {
        const Mark* mark = mark_for(grade, question);
        if (!mark || !grade.problem.empty()) continue;
        ++standing.tried;
        if (mark->passed()) continue;
        ++standing.failed;
        standing.links_by_failure[mark->failure].push_back(link_to(grade));
    }
    return standing;
}

std::string tests_html(const Rubric& rubric, std::span<const Grade> grades) {
    std::vector<Standing> standings;
    standings.reserve(rubric.questions.size());
    for (const Question& question : rubric.questions) standings.push_back(standing_of(question, grades));
    std::ranges::stable_sort(standings, std::greater{}, &Standing::share_failed);

    std::string html =
        "<h2>Tests, the most often failed first</h2>\n<table>\n"
        "<tr><th>Test</th><th class=\"number\">Failed</th><th></th><th>Why, and who</th></tr>\n";
    for (const Standing& standing : standings) {
        std::string reasons;
        for (const auto& [failure, links] : standing.links_by_failure) {
            reasons += fmt::format("<details><summary>{} ({})</summary>{}</details>", xml_text(failure), links.size(),
                                   fmt::join(links, ", "));
        }
        html += fmt::format("<tr><td>{}{}</td><td class=\"number\">{:.0f} of {:.0f}</td><td>{}</td><td>{}</td></tr>\n",
                            xml_text(standing.question->test.name),
                            standing.question->hidden ? " <span class=\"quiet\">(hidden)</span>" : "", standing.failed,
                            standing.tried, html_bar(standing.failed, standing.tried, "bad"), reasons);
    }
    html += "</table>\n";
    if (rubric.skipped.empty()) return html;
    return html + fmt::format("<p class=\"quiet\">Not used: {}.</p>\n",
                              xml_text(fmt::format("{}", fmt::join(rubric.skipped, ", "))));
}

}  // namespace

std::string grades_csv(const Rubric& rubric, std::span<const Grade> grades) {
    std::string csv = "student,score,max_score,problem";
    for (const Question& question : rubric.questions) csv += ',' + csv_field("test " + question.test.name);
    for (const Grade& grade : grades) {
        csv += fmt::format("\n{},{},{},{}", csv_field(grade.student), format_points(grade.score()),
                           format_points(grade.max_score()), csv_field(grade.problem));
        for (const Question& question : rubric.questions) {
            const Mark* mark = mark_for(grade, question);
            csv += ',' + (mark ? format_points(mark->score()) : "");
        }
    }
    return csv + '\n';
}

std::string class_page(const Rubric& rubric, std::span<const Grade> grades) {
    return html_page("The class", summary_html(grades) + students_html(grades) + tests_html(rubric, grades));
}

}  // namespace cminus::grade
