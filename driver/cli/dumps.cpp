#include "driver/cli/dumps.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "ir/dot.hpp"
#include "ir/json/json.hpp"
#include "passes/table.hpp"
#include "support/diff.hpp"
#include "support/files.hpp"
#include "support/options.hpp"
#include "support/suggest.hpp"
#include "support/terminal.hpp"
#include "support/text.hpp"
#include "tm/writer.hpp"

namespace cminus {
namespace {

std::string_view extension_for(IrKind kind, OutputFormat format) {
    if (format != OutputFormat::text) return format == OutputFormat::json ? "json" : "dot";
    if (kind == IrKind::assembly || kind == IrKind::llvm) return kind == IrKind::llvm ? "ll" : "s";
    return name_of(kind == IrKind::ssa ? IrKind::tac : kind);
}

/// Whether the file has both the name and the banner that `Dumper` gives to a dump.
bool is_dump(const std::filesystem::directory_entry& file) {
    const std::string stem = file.path().stem();
    const std::size_t digits = stem.find_first_not_of("0123456789");
    if (digits < 3 || digits == std::string::npos || stem[digits] != '-') return false;
    if (!file.is_regular_file() || file.is_symlink() || file.file_size() > default_max_file_bytes) return false;

    const std::string extension = file.path().extension();
    constexpr auto extensions =
        std::to_array<std::string_view>({".source", ".tokens", ".ast", ".typed", ".tac", ".mir", ".tm", ".json", ".dot",
                                         ".diff", ".phases", ".hosted", ".s", ".ll"});
    if (std::ranges::count(extensions, extension) == 0) return false;

    std::string_view pass = std::string_view(stem).substr(digits + 1);
    const bool is_before = pass.starts_with("before-");
    if (is_before) pass.remove_prefix(pass.find('-') + 1);
    if (pass != "exec" && !find_any_pass(pass)) return false;
    return read_file(file.path()).find(fmt::format("{} {}", is_before ? "before" : "after", pass)) != std::string::npos;
}

/// The numbers of two runs would interleave. A dump that is being compiled stays.
void remove_earlier_dumps(const std::string& folder, const std::string& source) {
    std::error_code error;
    for (const auto& file : std::filesystem::directory_iterator(folder, error)) {
        if (is_dump(file) && !overwrites(file.path(), source)) remove(file.path(), error);
    }
}

}  // namespace

std::string render(const AnyIr& ir, OutputFormat format, std::string_view function, std::string_view banner) {
    if (format == OutputFormat::json) return json::write(ir, function, banner);
    if (format == OutputFormat::dot) return to_dot(ir, function, banner);
    const auto* program = get_if<tm::Program>(&ir.module);
    std::string text = program && function.empty() ? tm::write(*program) : to_text(print(ir), function);
    if (!banner.empty()) text.insert(0, comment(ir.kind(), banner));
    return text;
}

Dumper::Dumper(const Invocation& asked, std::span<const Step> steps)
    : asked_(asked),
      options_(asked.dumps),
      steps_(steps),
      before_(select_steps(options_.before, steps)),
      after_(select_steps(options_.after, steps)) {
    if (options_.directory.empty()) return;
    std::error_code error;
    std::filesystem::create_directories(options_.directory, error);
    if (error) throw FileError(fmt::format("cannot create '{}': {}", options_.directory, error.message()));
    remove_earlier_dumps(options_.directory, asked.file);
}

void Dumper::before(const Step& step, const AnyIr& ir) {
    if (before_.contains(&step)) dump(step, "before", ir);
    if (options_.changed && after_.contains(&step)) previous_text_ = text_of(ir);
}

void Dumper::after(const PassResult& result) {
    const Step& step = result.step;
    if (!after_.contains(&step)) return;
    dump_phases(result);
    if (!options_.changed) return dump(step, "after", result.ir);

    const std::string text = text_of(result.ir);
    if (text == previous_text_) return;
    if (asked_.format != OutputFormat::text || !look_alike(step.input, step.output))
        return dump(step, "after", result.ir);
    const bool colour = options_.directory.empty() && wants_colour(STDOUT_FILENO);
    const std::string label = printable(step.label());
    emit(step, "after", "diff", unified_diff(previous_text_, text, {"before " + label, "after " + label, colour}));
}

void Dumper::dump_phases(const PassResult& result) const {
    std::string text;
    for (const auto& [name, function, state] : result.phases) {
        if (!options_.function.empty() && function != options_.function) continue;
        text +=
            comment(result.step.output, fmt::format("after {}, in {}, of {}", name, result.step.label(), function)) +
            state;
    }
    if (!text.empty())
        emit(result.step, "after", "phases", comment(result.step.output, "phases after " + result.step.label()) + text);
}

void Dumper::finish(const FunctionFates& fates) const {
    check_function_name(options_.function, functions_seen_, fates);
}

std::string Dumper::text_of(const AnyIr& ir) {
    const Listing listing = print(ir);
    functions_seen_.merge(function_names(listing));
    return to_text(listing, options_.function);
}

void Dumper::dump(const Step& step, std::string_view moment, const AnyIr& ir) {
    if (!options_.function.empty() && text_of(ir).empty()) return;
    const std::string banner = fmt::format("{} {}", moment, step.label());
    emit(step, moment, extension_for(ir.kind(), asked_.format), render(ir, asked_.format, options_.function, banner));
}

void Dumper::emit(const Step& step, std::string_view moment, std::string_view extension,
                  const std::string& text) const {
    if (options_.directory.empty()) return write_file("-", text);
    const std::string path =
        fmt::format("{}/{:03}-{}{}.{}", options_.directory, &step - steps_.data() + 1,
                    moment == "before" ? "before-" : "", step.pass ? step.name : "exec", extension);
    if (overwrites(path, asked_.file)) throw UsageError(fmt::format("writing '{}' would destroy the source", path));
    write_file(path, text);
}

}  // namespace cminus
