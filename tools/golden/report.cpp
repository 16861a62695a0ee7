#include "tools/golden/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "tools/common/markup.hpp"

namespace cminus::golden {
namespace {

struct Wording {
    Result result;
    std::string_view label;
    std::string_view counted;
    int colour;
};

constexpr std::array<Wording, 4> wordings{{{Result::passed, "pass", "passed", 32},
                                           {Result::updated, "UPDATE", "updated", 33},
                                           {Result::skipped, "skip", "skipped", 36},
                                           {Result::failed, "FAIL", "failed", 31}}};

/// Drops only whole colour codes, such as ESC [ 1 ; 3 1 m. Any other ESC came from the program.
std::string without_colours(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        const std::size_t last = text.starts_with("\x1b[") ? text.find_first_not_of("0123456789;", 2) : text.npos;
        const bool is_colour = last != text.npos && text[last] == 'm';
        if (!is_colour) plain += text.front();
        text.remove_prefix(is_colour ? last + 1 : 1);
    }
    return plain;
}

std::string junit_case(const GoldenTest& test, const Verdict& verdict, const std::string& compiler) {
    const std::string opening = fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")",
                                            xml_text(compiler), xml_text(test.path.native()), verdict.elapsed.count());
    if (verdict.result != Result::failed && verdict.result != Result::skipped) return opening + "/>\n";
    return fmt::format("{0}>\n      <{1} message=\"{2}\">{3}</{1}>\n    </testcase>\n", opening,
                       verdict.result == Result::failed ? "failure" : "skipped", xml_text(verdict.note.reason),
                       xml_text(without_colours(verdict.note.details)));
}

/// "12 passed, 1 failed"
std::string tally(const Sheet& sheet) {
    std::vector<std::string> parts;
    for (const Wording& wording : wordings) {
        const std::size_t count = sheet.count(wording.result);
        if (count > 0 || wording.result == Result::passed)
            parts.push_back(fmt::format("{} {}", count, wording.counted));
    }
    return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace

std::size_t Sheet::count(Result result) const { return std::ranges::count(verdicts, result, &Verdict::result); }

std::string describe(const GoldenTest& test, const Verdict& verdict, bool colour) {
    const Wording& wording = *std::ranges::find(wordings, verdict.result, &Wording::result);
    const std::string label =
        colour ? fmt::format("\x1b[1;{}m{}\x1b[0m", wording.colour, wording.label) : std::string(wording.label);
    return fmt::format("{} {}{}{}", label, test.path.native(), verdict.note.reason.empty() ? "" : ": ",
                       verdict.note.text());
}

std::string totals(std::span<const Sheet> sheets) {
    if (sheets.size() == 1) return tally(sheets.front()) + '\n';
    std::size_t width = 0;
    for (const Sheet& sheet : sheets) width = std::max(width, sheet.name.size());
    std::string text;
    for (const Sheet& sheet : sheets) text += fmt::format("{:{}}  {}\n", sheet.name, width, tally(sheet));
    return text;
}

std::string junit_xml(std::span<const GoldenTest> tests, std::span<const Sheet> sheets) {
    std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n";
    for (const Sheet& sheet : sheets) {
        xml += fmt::format("  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" skipped=\"{}\">\n",
                           xml_text(sheet.command), tests.size(), sheet.count(Result::failed),
                           sheet.count(Result::skipped));
        for (std::size_t test = 0; test < tests.size(); ++test) {
            xml += junit_case(tests[test], sheet.verdicts[test], sheet.command);
        }
        xml += "  </testsuite>\n";
    }
    return xml + "</testsuites>\n";
}

}  // namespace cminus::golden
