#include "tools/common/other_compiler.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "support/files.hpp"
#include "support/options.hpp"
#include "support/text.hpp"
#include "tools/common/places.hpp"

namespace cminus {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_code_bytes = std::size_t{64} << 20;
constexpr std::size_t max_message_bytes = std::size_t{1} << 20;

/// With the time at which each was written.
using CodeFiles = std::map<fs::path, fs::file_time_type>;

/// A link is no code: a confined compiler could make us read, through one, what it cannot read itself.
CodeFiles code_files_in(const fs::path& folder, bool only_tm) {
    constexpr auto others = std::to_array<std::string_view>({".s", ".S", ".asm", ".ll", ".spim", ".mips"});
    CodeFiles files;
    std::error_code error, ignored;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
        const std::string extension = entry->path().extension();
        const bool is_code = extension == ".tm" || (!only_tm && std::ranges::find(others, extension) != others.end());
        if (is_code && is_regular_file(entry->symlink_status(ignored))) {
            files[entry->path()] = entry->last_write_time(ignored);
        }
    }
    return files;
}

std::optional<fs::path> first_written(const CodeFiles& before, const CodeFiles& after) {
    for (const auto& [file, time] : after) {
        if (!before.contains(file) || before.at(file) != time) return file;
    }
    return std::nullopt;
}

std::string without_folder(std::string_view message, const fs::path& folder) {
    return without_text(clip(message, max_message_bytes), (folder / "").native());
}

}  // namespace

OtherCompiler::OtherCompiler(CommandTemplate command, Seconds timeout, std::string code_extension)
    : command_(std::move(command)), timeout_(timeout), code_extension_(std::move(code_extension)) {
    if (!command_.mentions("{source}")) {
        throw UsageError("--compiler needs {source} where the file goes, as in 'mycc {source} -o {output}'");
    }
}

Placeholders OtherCompiler::placeholders_for(const fs::path& source) const {
    return {{"{source}", source}, {"{output}", fs::path(source).replace_extension(code_extension_)}};
}

OtherCompilation OtherCompiler::compile(std::string_view source, const std::string& file_name) const {
    const ScratchFolder scratch;
    return compile_in(Workplace::plain(scratch.path()), source, file_name);
}

OtherCompilation OtherCompiler::compile_in(const Workplace& workplace, std::string_view source,
                                           const std::string& file_name) const {
    const bool only_tm = code_extension_ == ".tm";
    write_file(workplace.files / file_name, source);
    const CodeFiles earlier = code_files_in(workplace.project, only_tm);
    ProcessResult result = command_.run(placeholders_for(workplace.files_as / file_name), workplace, "", timeout_);

    std::error_code ignored;
    const fs::path asked_for = (workplace.files / file_name).replace_extension(code_extension_);
    const bool may_follow_link = workplace.project.empty();
    const bool obeyed =
        is_regular_file(may_follow_link ? status(asked_for, ignored) : symlink_status(asked_for, ignored));
    const auto beside_source = obeyed ? asked_for : first_written({}, code_files_in(workplace.files, only_tm));
    const auto in_project = first_written(earlier, code_files_in(workplace.project, only_tm));
    const std::optional<fs::path> file = beside_source ? beside_source : in_project;

    OtherCompilation compilation{.ending = result.ending, .status = result.code};
    compilation.processor_time = result.processor_time;
    std::string fault;
    if (!result.succeeded()) {
        fault = result.describe();
    } else if (file) {
        compilation.code_file = beside_source ? workplace.files_as / file->filename() : file->filename();
        try {
            compilation.code = read_file(*file, max_code_bytes);
        } catch (const FileTooLarge&) {
            fault = "wrote too large a file";
        } catch (const FileError&) {
            fault = "wrote a file that cannot be read";
        }
    } else if (command_.mentions("{output}") || result.out.empty()) {
        fault = only_tm ? "wrote no TM code" : "wrote no code";
    } else {
        compilation.code = std::exchange(result.out, "");
    }
    if (in_project) remove(*in_project, ignored);
    compilation.said = without_folder(result.err + result.out, workplace.files_as);
    if (!compilation.code) compilation.failure = {"the compiler " + fault, excerpt(compilation.said)};
    return compilation;
}

std::string OtherCompiler::name_among(const std::vector<OtherCompiler>& all) const {
    const std::vector<std::string>& words = command_.words();
    for (std::size_t place = 0; place < words.size(); ++place) {
        const auto has_it_too = [&](const OtherCompiler& other) {
            return place < other.command_.words().size() && other.command_.words()[place] == words[place];
        };
        if (std::ranges::count_if(all, has_it_too) == 1) return words[place];
    }
    return command_.text();
}

}  // namespace cminus
