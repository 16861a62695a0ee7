#include "support/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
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

/// Boost refuses `--name=`, and would take the word after a bare `--name[=VALUE]` for its value.
std::vector<std::string> CommandLine::with_empty_values(const std::vector<std::string>& words) const {
    std::vector<std::string> result;
    for (const std::string& word : words) {
        const auto left_empty = std::ranges::find_if(options_, [&](const Option& option) {
            const std::string name = "--" + option.long_name;
            if (option.takes == Takes::nothing || option.long_name.empty()) return false;
            return word == name + "=" || (word == name && option.takes == Takes::optional_value);
        });
        if (left_empty == options_.end()) {
            result.push_back(word);
        } else {
            result.insert(result.end(), {"--" + left_empty->long_name, ""});
        }
    }
    return result;
}

/// Calls the handler of each option, and gives the words that are not options.
std::vector<std::string> CommandLine::apply(const std::vector<std::string>& words) const {
    namespace po = boost::program_options;
    po::options_description description;
    for (const Option& option : options_) {
        const std::string name = option.long_name + (option.short_name.empty() ? "" : "," + option.short_name);
        description.add_options()(name.c_str(), new po::untyped_value(option.takes == Takes::nothing));
    }
    const int style = po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
    const po::parsed_options parsed = po::command_line_parser(words).options(description).style(style).run();

    std::vector<std::string> files;
    for (const po::option& given : parsed.options) {
        const std::string text = given.value.empty() ? "" : given.value.front();
        if (given.string_key.empty()) {
            files.push_back(text);
            continue;
        }
        for (const Option& option : options_) {
            if (given.string_key == option.long_name || given.string_key == "-" + option.short_name)
                option.handler(text);
        }
    }
    return files;
}

Operands CommandLine::parse(int argc, const char* const* argv) const {
    if (argc > 0) platform::note_program_name(argv[0]);
    const std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
    const auto dashes = std::ranges::find(words, "--");
    Operands operands;
    if (dashes != words.end()) operands.arguments.assign(dashes + 1, words.end());
    try {
        operands.files = apply(with_empty_values({words.begin(), dashes}));
    } catch (const boost::program_options::unknown_option& error) {
        const std::string given = error.get_option_name().substr(0, error.get_option_name().find('='));
        std::vector<std::string_view> names;
        for (const Option& option : options_) names.push_back(option.long_name);
        const auto meant = closest(given.substr(std::min(given.find_first_not_of('-'), given.size())), names);
        throw UsageError(
            fmt::format("unknown option '{}'{}", given, meant ? "; did you mean '--" + *meant + "'?" : ""));
    } catch (const boost::program_options::error& error) {
        throw UsageError(error.what());
    }
    return operands;
}

}  // namespace cminus
