#include "support/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <csignal>
#include <cstdio>
#include <new>

#include "support/files.hpp"
#include "support/platform.hpp"
#include "support/suggest.hpp"
#include "support/text.hpp"

namespace cminus {
namespace {

/// Thrown once `--help` or `--version` has been answered.
struct QuestionAnswered {};

[[noreturn]] void answer_and_leave(std::string_view text) {
    write_file("-", text);
    throw QuestionAnswered{};
}

std::string help_entry(const std::string& synopsis, std::string_view help) {
    constexpr std::size_t indent = 28, room = 100 - indent;
    std::string entry = "  " + synopsis;
    entry += entry.size() + 2 > indent ? "\n" + std::string(indent, ' ') : std::string(indent - entry.size(), ' ');
    while (help.size() > room && help.rfind(' ', room) != std::string_view::npos) {
        const std::size_t space = help.rfind(' ', room);
        entry += fmt::format("{}\n{:{}}", help.substr(0, space), "", indent);
        help.remove_prefix(space + 1);
    }
    return fmt::format("{}{}\n", entry, help);
}

}  // namespace

int guarded_main(std::string_view program, const std::function<int()>& body) {
    const auto fail = [&](int status, std::string_view message) {
        std::fflush(stdout);
        std::fputs(fmt::format("{}: {}\n", program, message).c_str(), stderr);
        return status;
    };
    // A parent that ignores this signal hands that on, and the statuses of our own children would be thrown away.
    std::signal(SIGCHLD, SIG_DFL);
    try {
        const int status = body();
        if (std::fflush(stdout) != 0 || std::ferror(stdout)) throw FileError("cannot write standard output");
        return status == exit_status::success && std::ferror(stderr) ? exit_status::bad_usage : status;
    } catch (const QuestionAnswered&) {
        return exit_status::success;
    } catch (const UsageError& error) {
        return fail(exit_status::bad_usage, fmt::format("error: {}\nTry '{} --help'.", error.what(), program));
    } catch (const FileError& error) {
        return fail(exit_status::bad_usage, fmt::format("error: {}", error.what()));
    } catch (const InputError& error) {
        return fail(exit_status::bad_input, fmt::format("error: {}", error.what()));
    } catch (const std::bad_alloc&) {
        return fail(exit_status::bad_usage, "error: out of memory");
    } catch (const std::exception& error) {
        // `fmt::print` throws when it cannot write.
        if (std::ferror(stdout)) return fail(exit_status::bad_usage, "error: cannot write standard output");
        if (std::ferror(stderr)) return exit_status::bad_usage;
        return fail(exit_status::internal_error,
                    fmt::format("internal error: {}\nThis is a bug. Please report it with the command and its input.",
                                error.what()));
    }
}

std::string_view version() { return CMINUS_VERSION; }

std::uint64_t parse_number(std::string_view option, std::string_view text, std::uint64_t least, std::uint64_t most) {
    std::uint64_t number = 0;
    const char* const first = text.data();
    const char* const last = first + text.size();
    const auto [end, error] = std::from_chars(first, last, number);
    if (error == std::errc{} && end == last && number >= least && number <= most) return number;
    throw UsageError(
        fmt::format("{} takes a whole number from {} to {}, not '{}'", option, least, most, printable(text)));
}

std::size_t parse_choice(std::string_view option, std::string_view word, const std::vector<std::string_view>& choices) {
    const auto found = std::ranges::find(choices, word);
    if (found != choices.end()) return found - choices.begin();
    throw UsageError(fmt::format("{} takes {} {}, not '{}'{}", option, choices.size() == 1 ? "only" : "one of",
                                 fmt::join(choices, ", "), printable(word), did_you_mean(word, choices)));
}

const std::string& Operands::only_file() const {
    if (files.empty()) throw UsageError("no input file");
    if (files.size() > 1) {
        throw UsageError(fmt::format(
            "expected one file, but got '{}' and '{}'; a program's own arguments go after '--'", files[0], files[1]));
    }
    return files.front();
}

CommandLine::CommandLine(std::string program, std::string usage, std::string summary)
    : program_(std::move(program)), usage_(std::move(usage)), summary_(std::move(summary)) {
    flag("help,h", [this] { answer_and_leave(help()); }, "show this help");
    flag("version", [this] { answer_and_leave(fmt::format("{} {}\n", program_, version())); }, "show the version");
}

void CommandLine::section(std::string title) { next_heading_ = std::move(title); }
void CommandLine::epilogue(std::string text) { epilogue_ = std::move(text); }

void CommandLine::add(std::string_view name, Takes takes, std::string placeholder, Handler handler, std::string help) {
    const std::size_t comma = name.find(',');
    const std::string short_name(comma == std::string_view::npos ? "" : name.substr(comma + 1));
    options_.push_back({std::string(name.substr(0, comma)), short_name, takes, std::move(placeholder), std::move(help),
                        std::move(next_heading_), std::move(handler)});
    next_heading_.clear();
}

void CommandLine::flag(std::string_view name, bool& target, std::string help) {
    flag(name, [&target] { target = true; }, std::move(help));
}

void CommandLine::flag(std::string_view name, std::function<void()> handler, std::string help) {
    add(name, Takes::nothing, "", [handler = std::move(handler)](const std::string&) { handler(); }, std::move(help));
}

void CommandLine::value(std::string_view name, std::string placeholder, Handler handler, std::string help) {
    add(name, Takes::value, std::move(placeholder), std::move(handler), std::move(help));
}

void CommandLine::value(std::string_view name, std::string placeholder, std::string& target, std::string help) {
    value(name, std::move(placeholder), [&target](const std::string& text) { target = text; }, std::move(help));
}

void CommandLine::value(std::string_view name, std::string placeholder, std::optional<std::string>& target,
                        std::string help) {
    value(name, std::move(placeholder), [&target](const std::string& text) { target = text; }, std::move(help));
}

void CommandLine::value(std::string_view name, std::string placeholder, std::vector<std::string>& target,
                        std::string help) {
    const auto append = [&target](const std::string& text) { target.push_back(text); };
    value(name, std::move(placeholder), append, std::move(help));
}

void CommandLine::optional_value(std::string_view name, std::string placeholder, Handler handler, std::string help) {
    add(name, Takes::optional_value, std::move(placeholder), std::move(handler), std::move(help));
}

std::string CommandLine::spelling(std::string_view name) {
    if (name.starts_with(',')) return fmt::format("-{}", name.substr(1));
    return fmt::format("--{}", name.substr(0, name.find(',')));
}

std::string CommandLine::alternatives(const std::vector<std::string_view>& words) {
    return fmt::format("{}", fmt::join(words, "|"));
}

std::string CommandLine::synopsis(const Option& option) {
    std::string text = option.short_name.empty() ? "" : "-" + option.short_name;
    if (!option.long_name.empty()) text += (text.empty() ? "--" : ", --") + option.long_name;
    if (option.takes == Takes::optional_value) return text + "[=" + option.placeholder + "]";
    if (option.takes == Takes::value) return text + (option.long_name.empty() ? " " : "=") + option.placeholder;
    return text;
}

std::string CommandLine::help() const {
    std::string text = fmt::format("Usage: {} {}\n{}\n", program_, usage_, summary_);
    for (const Option& option : options_) {
        if (!option.heading.empty()) text += fmt::format("\n{}:\n", option.heading);
        text += help_entry(synopsis(option), option.help);
    }
    return epilogue_.empty() ? text : fmt::format("{}\n{}\n", text, trim(epilogue_));
}

const CommandLine::Option* CommandLine::find(std::string_view spelt) const {
    const auto found = std::ranges::find_if(options_, [&](const Option& option) {
        if (spelt.starts_with("--")) return !option.long_name.empty() && spelt.substr(2) == option.long_name;
        return !option.short_name.empty() && spelt == "-" + option.short_name;
    });
    return found == options_.end() ? nullptr : &*found;
}

const CommandLine::Option& CommandLine::option_spelt(std::string_view spelt) const {
    if (const Option* option = find(spelt)) return *option;
    std::vector<std::string_view> names(options_.size());
    std::ranges::transform(options_, names.begin(), &Option::long_name);
    const auto meant = closest(spelt.substr(std::min(spelt.find_first_not_of('-'), spelt.size())), names);
    throw UsageError(
        fmt::format("unknown option '{}'{}", printable(spelt), meant ? "; did you mean '--" + *meant + "'?" : ""));
}

/// The next word is the value even if it starts with '-', as in `-p -O1`, unless it is just a short option.
std::string CommandLine::take_value(std::string_view spelt, Words& rest) const {
    const bool is_missing = rest.empty() || rest.front() == "--" || (rest.front().size() == 2 && find(rest.front()));
    if (is_missing) throw UsageError(fmt::format("the value of '{}' is missing", spelt));
    const std::string_view value = rest.front();
    rest = rest.subspan(1);
    return std::string(value);
}

/// `--name`, `--name=VALUE` or `--name VALUE`.
CommandLine::Setting CommandLine::read_long_option(std::string_view word, Words& rest) const {
    const std::size_t equals = word.find('=');
    const std::string_view spelt = word.substr(0, equals);
    const Option& option = option_spelt(spelt);
    if (equals == std::string_view::npos) return {&option, option.takes == Takes::value ? take_value(spelt, rest) : ""};
    if (option.takes == Takes::nothing) throw UsageError(fmt::format("'{}' takes no value", spelt));
    return {&option, std::string(word.substr(equals + 1))};
}

/// `-v`, `-O2` or `-o FILE`. Flags may share a word with one more option, as in `-wO2`.
void CommandLine::read_short_options(std::string_view word, Words& rest, std::vector<Setting>& settings) const {
    for (std::size_t at = 1; at < word.size(); ++at) {
        const std::string spelt{'-', word[at]};
        const Option& option = option_spelt(at == 1 && !find(spelt) ? word : spelt);
        if (option.takes == Takes::nothing) {
            settings.push_back({&option, ""});
        } else {
            const std::string_view attached = word.substr(at + 1);
            settings.push_back({&option, attached.empty() ? take_value(spelt, rest) : std::string(attached)});
            return;
        }
    }
}

Operands CommandLine::parse(int argc, const char* const* argv) const {
    if (argc > 0) platform::note_program_name(argv[0]);
    const std::vector<std::string_view> words(argv + std::min(argc, 1), argv + argc);
    Operands operands;
    std::vector<Setting> settings;
    for (Words rest = words; !rest.empty();) {
        const std::string_view word = rest.front();
        rest = rest.subspan(1);
        if (word == "--") {
            operands.arguments.assign(rest.begin(), rest.end());
            break;
        }
        if (word.starts_with("--")) {
            settings.push_back(read_long_option(word, rest));
        } else if (word.size() > 1 && word.starts_with('-')) {
            read_short_options(word, rest, settings);
        } else {
            operands.files.emplace_back(word);
        }
    }
    for (const auto& [option, value] : settings) option->handler(value);
    return operands;
}

}  // namespace cminus
