#include "tools/playground/service/request.hpp"

#include <algorithm>

#include "support/words.hpp"
#include "tm/cpu.hpp"
#include "tm/fixed_top.hpp"

namespace cminus::playground {
namespace {

Invocation read_words(const std::vector<std::string>& words) try {
    return read_invocation(words);
} catch (const std::exception&) {
    throw;
} catch (...) {
    throw UsageError("--help and --version only print, so they cannot be used here");
}

void refuse_what_prints(const Invocation& asked) {
    const bool prints = asked.output || asked.report || asked.dumps.any() || asked.logs.any() || !asked.shown.empty() ||
                        !asked.stop_after.empty() || asked.list_passes || asked.print_pipeline || asked.run_each ||
                        asked.sanitize || asked.bisects || asked.run_options.profile || asked.profile_to_write;
    if (prints) throw UsageError("only options that shape the code or its run can be used here, not those that print");
}

}  // namespace

Invocation invocation_of(const PageData& question) {
    // The file's name is the user's, and might look like an option.
    std::vector<std::string> words = split_words(question.at("options").get<std::string>());
    words.insert(words.begin(), {"cminus", "--run", "-"});
    Invocation asked = read_words(words);
    refuse_what_prints(asked);
    asked.file = asked.run_options.arguments.front() = question.at("file");
    asked.command.erase(asked.command.begin() + 1, asked.command.begin() + 3);
    if (!asked.is_for_tm()) asked.product = Product::assembly;
    return asked;
}

tm::RunOptions with_modest_memory(tm::RunOptions options, const tm::Program& program) {
    constexpr Word stack_words = 1 << 20;
    if (options.data_words != 0) return options;
    const Word needed = tm::least_data_words(program);
    const bool needs_book_size = needed == 0 && !program.machine.extended && tm::find_use_of_fixed_top(program);
    options.data_words = needs_book_size ? tm::book_words : std::min(needed + stack_words, runtime::max_data_words);
    return options;
}

}  // namespace cminus::playground
