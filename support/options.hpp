// What every program's command line has in common: the options' syntax, `--help`, `--version` and exit statuses.
//
//     int main(int argc, char** argv) {
//         return guarded_main("tool", [&] {
//             CommandLine line("tool", "[options] FILE", "Does one thing.");
//             line.flag("verbose,v", verbose, "say more");
//             const Operands operands = line.parse(argc, argv);
//             ...
#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace cminus {

namespace exit_status {
constexpr int success = 0;
constexpr int bad_input = 1;
constexpr int bad_usage = 2;  ///< Also a file that cannot be read or written.
constexpr int fault = 3;
constexpr int internal_error = 70;
}  // namespace exit_status

struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// An error in the input that belongs to no line of it.
struct InputError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Runs `body`, and turns an exception into a message and a status. Output that was lost is an error too.
int guarded_main(std::string_view program, const std::function<int()>& body);

std::string_view version();

/// Both throw a `UsageError` that names `option`. The second gives the word's index in `choices`.
std::uint64_t parse_number(std::string_view option, std::string_view text, std::uint64_t least, std::uint64_t most);
std::size_t parse_choice(std::string_view option, std::string_view word, const std::vector<std::string_view>& choices);

struct Operands {
    std::vector<std::string> files;      ///< Whatever is not an option.
    std::vector<std::string> arguments;  ///< Everything after `--`.

    /// Throws `UsageError` unless there is exactly one.
    const std::string& only_file() const;
};

/// A name is "long", "long,s" or ",s". Options take effect in the order given, so the last of a repeated one wins.
/// Targets must live until `parse` returns.
class CommandLine {
public:
    using Handler = std::function<void(const std::string&)>;

    CommandLine(std::string program, std::string usage, std::string summary);
    CommandLine(const CommandLine&) = delete;  // `--help` refers back to this object.
    CommandLine& operator=(const CommandLine&) = delete;

    /// A heading in `--help` for the options that follow.
    void section(std::string title);
    /// Text that ends `--help`.
    void epilogue(std::string text);

    void flag(std::string_view name, bool& target, std::string help);
    void flag(std::string_view name, std::function<void()> handler, std::string help);

    void value(std::string_view name, std::string placeholder, Handler handler, std::string help);
    void value(std::string_view name, std::string placeholder, std::string& target, std::string help);
    void value(std::string_view name, std::string placeholder, std::optional<std::string>& target, std::string help);
    /// May be repeated.
    void value(std::string_view name, std::string placeholder, std::vector<std::string>& target, std::string help);
    /// `--name[=VALUE]`. Without a value the handler gets the empty string.
    void optional_value(std::string_view name, std::string placeholder, Handler handler, std::string help);

    template <std::integral Number>
    void number(std::string_view name, Number& target, std::string help, std::uint64_t least = 0,
                std::uint64_t most = std::numeric_limits<Number>::max()) {
        const auto store = [&target, option = spelling(name), least, most](const std::string& text) {
            target = static_cast<Number>(parse_number(option, text, least, most));
        };
        value(name, "N", store, std::move(help));
    }

    /// `words` spells the enumerators in their order. `Target` is the enumeration, or an optional one.
    template <class Enum, class Target>
    void choice(std::string_view name, const std::vector<std::string_view>& words, Target& target, std::string help) {
        const auto store = [&target, option = spelling(name), words](const std::string& word) {
            target = static_cast<Enum>(parse_choice(option, word, words));
        };
        value(name, alternatives(words), store, std::move(help));
    }

    /// Throws `UsageError`. After `--help` or `--version` it does not return: `guarded_main` ends with success.
    Operands parse(int argc, const char* const* argv) const;
    std::string help() const;

private:
    enum class Takes : std::uint8_t { nothing, value, optional_value };
    struct Option {
        std::string long_name, short_name;
        Takes takes;
        std::string placeholder, help, heading;
        Handler handler;
    };

    static std::string spelling(std::string_view name);
    static std::string alternatives(const std::vector<std::string_view>& words);
    static std::string synopsis(const Option& option);
    void add(std::string_view name, Takes takes, std::string placeholder, Handler handler, std::string help);
    /// An option as it was given.
    struct Setting {
        const Option* option;
        std::string value;
    };
    using Words = std::span<const std::string_view>;

    /// `spelt` has its dashes. The first gives null for an unknown option, and the second throws.
    const Option* find(std::string_view spelt) const;
    const Option& option_spelt(std::string_view spelt) const;
    std::string take_value(std::string_view spelt, Words& rest) const;
    Setting read_long_option(std::string_view word, Words& rest) const;
    void read_short_options(std::string_view word, Words& rest, std::vector<Setting>& settings) const;

    std::string program_, usage_, summary_, epilogue_, next_heading_ = "Options";
    std::vector<Option> options_;
};

}  // namespace cminus
