#include "tools/common/other_compiler.hpp"

#include <algorithm>
#include <utility>

#include "support/files.hpp"
#include "support/options.hpp"
#include "support/text.hpp"
#include "tools/common/places.hpp"

namespace cminus {
namespace {

constexpr std::string_view source_placeholder = "{source}";
constexpr std::string_view output_placeholder = "{output}";
constexpr std::size_t max_code_bytes = std::size_t{64} << 20;

/// One scan, so that a placeholder inside a file's name is left as it is.
std::string fill_in(std::string_view word, const std::string& source, const std::string& output) {
    std::string filled;
    while (!word.empty()) {
        if (word.starts_with(source_placeholder)) {
            filled += source;
            word.remove_prefix(source_placeholder.size());
        } else if (word.starts_with(output_placeholder)) {
            filled += output;
            word.remove_prefix(output_placeholder.size());
        } else {
            filled += word.front();
            word.remove_prefix(1);
        }
    }
    return filled;
}

}  // namespace

OtherCompiler::OtherCompiler(std::string command, Seconds timeout)
    : command_(std::move(command)), words_(split_words(command_)), timeout_(timeout) {
    if (!mentions(source_placeholder)) {
        throw UsageError("--compiler needs {source} where the file goes, as in 'mycc {source} -o {output}'");
    }
}

bool OtherCompiler::mentions(std::string_view placeholder) const {
    return std::ranges::any_of(words_, [&](const std::string& word) { return word.find(placeholder) != word.npos; });
}

OtherCompilation OtherCompiler::compile(std::string_view source, const std::string& file_name) const {
    const ScratchFolder scratch;
    const std::filesystem::path source_path = scratch.path() / file_name;
    const std::filesystem::path output_path = std::filesystem::path(source_path).replace_extension(".tm");
    write_file(source_path, source);
    Command command{.timeout = timeout_};
    for (const std::string& word : words_) command.arguments.push_back(fill_in(word, source_path, output_path));

    ProcessResult result = run_process(command);
    const auto failure = [&](const std::string& what) {
        const std::string said = scratch.hidden_in(clip(result.err + result.out, 8192));
        return OtherCompilation{.failure = {"the compiler " + what, excerpt(said)}, .ending = result.ending};
    };
    if (!result.succeeded()) return failure(result.describe());
    if (is_regular_file(output_path)) {
        if (file_size(output_path) > max_code_bytes) return failure("wrote too large a file");
        return {.code = read_file(output_path, max_code_bytes), .processor_time = result.processor_time};
    }
    if (mentions(output_placeholder) || result.out.empty()) return failure("wrote no TM code");
    return {.code = std::move(result.out), .processor_time = result.processor_time};
}

std::string OtherCompiler::name_among(const std::vector<OtherCompiler>& all) const {
    for (std::size_t place = 0; place < words_.size(); ++place) {
        const auto has_it_too = [&](const OtherCompiler& other) {
            return place < other.words_.size() && other.words_[place] == words_[place];
        };
        if (std::ranges::count_if(all, has_it_too) == 1) return words_[place];
    }
    return command_;
}

}  // namespace cminus
