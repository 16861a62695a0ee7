#include "tools/common/suite.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "tm/cpu.hpp"
#include "tools/common/parallel.hpp"

namespace cminus {

void SuiteOptions::add_to(CommandLine& line) {
    line.value("compiler", "COMMAND", compiler_commands,
               "use another compiler, as in 'mycc {source} -o {output}'; may be repeated");
    line.value("filter", "TEXT", filters, "only the tests whose path contains TEXT; may be repeated");
    line.choice<Language>("lang", {language_names.begin(), language_names.end()}, language,
                          "only the tests that are valid in this language");
    line.number("dmem", data_words, "run every program in N words of data memory; the book has 1024", 1,
                runtime::max_data_words);
    add_jobs_option(line, jobs);
    line.number("timeout", timeout_seconds, "stop a compiler or a program after N seconds (default: 30)", 1);
}

std::vector<OtherCompiler> SuiteOptions::compilers() const {
    std::vector<OtherCompiler> compilers;
    compilers.reserve(compiler_commands.size());
    for (const std::string& command : compiler_commands) {
        compilers.emplace_back(CommandTemplate(command), timeout(), runner.code_extension());
    }
    return compilers;
}

std::vector<GoldenTest> SuiteOptions::tests_in(const std::vector<std::string>& places) const {
    const auto is_selected = [&](const GoldenTest& test) {
        const auto selects = [&](const std::string& filter) { return test.path.native().find(filter) != filter.npos; };
        if (!filters.empty() && std::ranges::none_of(filters, selects)) return false;
        if (!language) return true;
        const TestOptions check({"--check", fmt::format("--lang={}", name_of(*language))});
        return test.is_source() && test.run(check, timeout()).succeeded();
    };
    std::vector<GoldenTest> tests;
    for (const std::string& place : places) {
        const std::vector<GoldenTest> found = find_golden_tests(place, layout);
        if (found.empty()) {
            throw InputError("there is no test in '" + place +
                             "': a test is a .cm, .c-, .cminus, .cminor, .sy, .tny, .bminor or .tac file, "
                             "or has an 'options:' comment");
        }
        std::ranges::copy_if(found, std::back_inserter(tests), is_selected);
    }
    if (tests.empty()) throw InputError("--filter and --lang leave no test");
    for (GoldenTest& test : tests) {
        for (const std::string& warning : test.warnings)
            fmt::print(stderr, "{}: warning: {}\n", test.path.native(), warning);
        test.options = test.options.with(more_options);
        if (data_words != 0) test.options = test.options.with({fmt::format("--dmem={}", data_words)});
    }
    return tests;
}

}  // namespace cminus
