#include "tools/common/suite.hpp"

#include <algorithm>
#include <iterator>

namespace cminus {

void SuiteOptions::add_to(CommandLine& line) {
    line.value("compiler", "COMMAND", compiler_commands,
               "use a compiler that writes TM code, as in 'mycc {source} -o {output}'; may be repeated");
    line.value("filter", "TEXT", filters, "only the tests whose path contains TEXT; may be repeated");
    const auto choose_language = [this](const std::string& word) {
        parse_choice("--lang", word, {"louden", "guelph", "michigan", "cminor"});
        language = word;
    };
    line.value("lang", "louden|guelph|michigan|cminor", choose_language,
               "only the tests that are valid in this language");
    line.number("jobs,j", jobs, "run N tests at once (default: one for each processor)", 1, 256);
    line.number("timeout", timeout_seconds, "stop a compiler or a program after N seconds (default: 30)", 1);
}

std::vector<OtherCompiler> SuiteOptions::compilers() const {
    std::vector<OtherCompiler> compilers;
    compilers.reserve(compiler_commands.size());
    for (const std::string& command : compiler_commands) compilers.emplace_back(command, timeout());
    return compilers;
}

std::vector<GoldenTest> SuiteOptions::tests_in(const std::vector<std::string>& places) const {
    const auto is_selected = [&](const GoldenTest& test) {
        const auto selects = [&](const std::string& filter) { return test.path.native().find(filter) != filter.npos; };
        if (!filters.empty() && std::ranges::none_of(filters, selects)) return false;
        return language.empty() ||
               (test.is_source() && test.run(TestOptions({"--check", "--lang=" + language}), timeout()).succeeded());
    };
    std::vector<GoldenTest> tests;
    for (const std::string& place : places) {
        const std::vector<GoldenTest> found = find_golden_tests(place);
        if (found.empty()) {
            throw InputError("there is no test in '" + place +
                             "': a test is a .cm, .c-, .cminus, .cminor or .tac file, or has an 'options:' comment");
        }
        std::ranges::copy_if(found, std::back_inserter(tests), is_selected);
    }
    if (tests.empty()) throw InputError("--filter and --lang leave no test");
    return tests;
}

}  // namespace cminus
