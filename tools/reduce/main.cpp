// cminus-reduce: shrinks a program that a compiler gets wrong. docs/reference/fuzzing.md is its manual.
#include <fmt/format.h>

#include "driver/cli/invocation.hpp"
#include "driver/cli/planning.hpp"
#include "driver/pipeline.hpp"
#include "support/files.hpp"
#include "support/options.hpp"
#include "support/text.hpp"
#include "tools/common/golden_test.hpp"
#include "tools/common/places.hpp"
#include "tools/reduce/reduction.hpp"

namespace cminus::reduce {
namespace {

constexpr std::uint64_t longest_run = 200'000'000;

struct Request {
    fuzz::Trial trial{.max_steps = longest_run};
    std::string file;
    std::optional<std::string> input_file;
    std::string output = "-";
    std::string disabled;
};

Request parse_request(const std::vector<std::string>& words) {
    Request request;
    CommandLine line("cminus-reduce", "[options] FILE",
                     "Shrinks a program that is compiled wrongly.\n"
                     "The result is valid, is fully specified, and fails in the same way.");
    line.value("output,o", "PATH", request.output, "write the small program there, not to standard output");
    line.value("input", "FILE", request.input_file, "the program's input");
    request.trial.add_options(line);
    add_disable_option(line, request.disabled);
    line.epilogue(
        "FILE's 'options:' and 'input:' comments are the defaults; without them the pipeline is -O2.\n"
        "The exit status is 1 if there is nothing to reduce.");
    std::vector<const char*> argv;
    argv.reserve(words.size());
    for (const std::string& word : words) argv.push_back(word.c_str());
    request.file = line.parse(static_cast<int>(argv.size()), argv.data()).only_file();
    return request;
}

std::string input_for(const Request& request, const Directives& directives) {
    if (request.input_file) return decode_text(read_file(*request.input_file));
    const std::filesystem::path beside = std::filesystem::path(request.file).replace_extension(".in");
    return directives.input.empty() && is_regular_file(beside) ? decode_text(read_file(beside)) : directives.input;
}

/// The passes that `cminus` runs with a test's options, as a list for `--passes`.
std::string passes_run_with(const TestOptions& options) {
    const TestOptions of_pipeline =
        options.only({"--target", "-O*", "--passes", "--disable", "--insert-*", "--set", "--allocator", "--registers"});
    std::vector<std::string> command = of_pipeline.words();
    command.insert(command.begin(), {"cminus", "--print-pipeline"});
    return to_string(pipeline_for(read_invocation(command), IrKind::source));
}

/// What the file's `options:` comment says, as options of the reducer. A pipeline on the command line replaces its own.
TestOptions defaults_from(TestOptions options, const fuzz::Trial& given) {
    if (!given.compiler.empty()) return options.only({"--lang", "--bounds", "--pedantic"});
    if (!given.is_for_tm()) options = options.with({fmt::format("--target={}", given.target->name)});
    TestOptions kept = options.only({"--lang", "--bounds", "--pedantic", "--target"});
    if (!given.passes.empty()) return kept;
    if (options.has({"--insert-*", "--set", "--allocator", "--registers"}))
        return kept.with({"--passes=" + passes_run_with(options)});
    return kept.with(options.only({"--passes", "--disable", "-O*"}).words());
}

/// Options from the file's comments go first, so that the command line overrides them.
Request read_request(std::vector<std::string> words) {
    const Request given = parse_request(words);
    const std::string source = decode_text(read_file(given.file, max_source_bytes));
    const Directives directives = read_directives(source, given.file);
    const std::vector<std::string> first = defaults_from(directives.options, given.trial).words();
    words.insert(words.begin() + 1, first.begin(), first.end());

    Request request = parse_request(words);
    request.trial.source = source;
    request.trial.input = input_for(request, directives);
    request.trial.name += std::filesystem::path(request.file).extension();
    std::string& passes = request.trial.passes;
    if (passes.empty() && request.trial.compiler.empty()) passes = "O2";
    if (!request.disabled.empty()) passes = to_string(request.trial.pipeline(passes, request.disabled));
    request.trial.check();
    return request;
}

std::string why_not(const fuzz::Trial& trial, const Failure& failure) {
    if (failure.verdict != fuzz::Verdict::passed) return std::string(trim(failure.description));
    if (!trial.compiler.empty()) return "the compiler gets this program right";
    return "cminus gets this program right; --passes names another pipeline, and --compiler another compiler";
}

int run(int argc, char** argv) {
    const Request request = read_request({argv, argv + argc});
    if (overwrites(request.output, request.file)) {
        throw UsageError(fmt::format("writing '{}' would destroy the source", request.output));
    }
    require_writable(request.output);
    const fuzz::Vocabulary vocabulary = fuzz::vocabulary_of(request.trial.source);
    const Failure failure = find_failure(request.trial, vocabulary);
    if (!failure.is_failure() || !failure.valid)
        throw InputError("nothing to reduce: " + why_not(request.trial, failure));

    const fuzz::Trial small = smallest_like(request.trial, failure, vocabulary);
    write_file(request.output, as_golden_test(small));
    fmt::print(stderr, "{} reduced to {}: {}", counted(split_lines(request.trial.source).size(), "line"),
               split_lines(small.source).size(), find_failure(small, vocabulary).description);
    return exit_status::success;
}

}  // namespace
}  // namespace cminus::reduce

int main(int argc, char** argv) {
    return cminus::guarded_main("cminus-reduce", [&] { return cminus::reduce::run(argc, argv); });
}
