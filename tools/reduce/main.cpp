// cminus-reduce: shrinks a program that a compiler gets wrong. docs/fuzzing.md is its manual.
#include <fmt/format.h>

#include <filesystem>

#include "support/files.hpp"
#include "support/options.hpp"
#include "support/text.hpp"
#include "tools/common/golden_test.hpp"
#include "tools/reduce/failure.hpp"

namespace cminus::reduce {
namespace {

struct Request {
    fuzz::Trial trial{{}, "", "", 200'000'000};
    std::string file;
    std::optional<std::string> input_file;
    std::string output = "-";
};

Request parse_request(const std::vector<std::string>& words) {
    Request request;
    CommandLine line(
        "cminus-reduce", "[options] FILE",
        "Shrinks a program that is compiled wrongly to a few lines that are valid, are fully specified and\n"
        "fail in the same way. The file's `options:` and `input:` comments are the defaults.");
    line.value("output,o", "PATH", request.output, "write the small program there, not to stdout");
    line.value("input", "FILE", request.input_file, "the program's input");
    line.value(
        ",O", "LEVEL", [&](const std::string& level) { request.trial.passes = "O" + level; }, "test this level (2)");
    line.section("What to test");
    request.trial.add_options(line);
    std::vector<const char*> argv;
    argv.reserve(words.size());
    for (const std::string& word : words) argv.push_back(word.c_str());
    request.file = line.parse(static_cast<int>(argv.size()), argv.data()).only_file();
    return request;
}

/// Options from the file's comments go first, so that the command line overrides them.
Request read_request(std::vector<std::string> words) {
    const Request given = parse_request(words);
    const std::string source = decode_text(read_file(given.file, max_source_bytes));
    const Directives directives = read_directives(source);
    TestOptions defaults = directives.options.only({"--lang", "--bounds", "--pedantic", "--passes", "-O*"});
    if (!given.trial.compiler.empty()) defaults = defaults.without({"--passes", "-O*"});
    const std::vector<std::string> first = defaults.words();
    words.insert(words.begin() + 1, first.begin(), first.end());

    Request request = parse_request(words);
    request.trial.source = source;
    request.trial.input = request.input_file ? decode_text(read_file(*request.input_file)) : directives.input;
    if (request.trial.passes.empty() && request.trial.compiler.empty()) request.trial.passes = "O2";
    request.trial.check();
    return request;
}

int run(int argc, char** argv) {
    const Request request = read_request({argv, argv + argc});
    if (std::error_code absent; std::filesystem::equivalent(request.file, request.output, absent)) {
        throw UsageError("the output would replace the program itself");
    }
    const Failure failure = find_failure(request.trial);
    if (!failure.is_failure() || !failure.valid) throw InputError("nothing to reduce: " + failure.description);

    const fuzz::Trial small = smallest_like(request.trial, failure);
    write_file(request.output, as_golden_test(small));
    fmt::print(stderr, "{} lines reduced to {}: {}", split_lines(request.trial.source).size(),
               split_lines(small.source).size(), find_failure(small).description);
    return exit_status::success;
}

}  // namespace
}  // namespace cminus::reduce

int main(int argc, char** argv) {
    return cminus::guarded_main("cminus-reduce", [&] { return cminus::reduce::run(argc, argv); });
}
