#include "runtime/host.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "runtime/c_function.hpp"
#include "runtime/scan.hpp"
#include "support/options.hpp"
#include "support/text.hpp"

namespace cminus::runtime {
namespace {

CFunction find_import(const Import& import, int real_bits, const std::vector<std::string>& libraries) {
    if (import.library == Library::sysy) {
        if (CFunction own = find_in_sysy_library(import)) return own;
        throw InputError(fmt::format("SysY's library has no function '{}' of that type", printable(import.name)));
    }
    if (CFunction harmless = find_harmless(import)) return harmless;
    if (CFunction linked = find_linked(import, real_bits, libraries)) return linked;
    throw InputError(fmt::format("the program calls the C function '{}', {}", printable(import.name),
                                 libraries.empty() ? "which needs --link=LIBRARY to name a library that has it"
                                                   : "which no --link library defines"));
}

/// An array of unknown size may reach to the end of memory. Only SysY's library can be trusted with that.
DataView array_in(DataView memory, Word address, Word count, Library library) {
    const bool starts_inside = address >= 0 && address <= memory.size();
    if (count == unknown_size && library == Library::sysy) count = starts_inside ? memory.size() - address : 0;
    if (!starts_inside || count < 0 || count > memory.size() - address) {
        throw Fault{FaultKind::memory,
                    fmt::format("an array of {} words at address {} is outside data memory", count, address)};
    }
    return memory.part(address, count);
}

}  // namespace

struct Host::State {
    struct BoundImport {
        Import declared;
        CFunction function;
    };

    std::vector<std::string> arguments, libraries;
    std::vector<Word> memory_arguments;
    World world;
    Word first_argument = 0;
    std::vector<BoundImport> imports;
    std::vector<CArgument> unpacked;  ///< Kept, so that a call allocates nothing.
};

Host::Host(const RunOptions& options) : state_(std::make_unique<State>()) {
    state_->arguments = options.arguments;
    state_->memory_arguments = options.memory_arguments;
    bind({}, {""}, {});
    state_->libraries = options.libraries;
}

Host::Host(const RunOptions& options, std::string input) : Host(options) {
    state_->world.input = Input(std::move(input));
    state_->world.captured_output.emplace();
}

Host::~Host() = default;

void Host::bind(Machine machine, const std::vector<std::string>& strings, const std::vector<Import>& imports) {
    World& world = state_->world;
    world.random = {};
    world.timers = {};
    world.strings = {};
    for (const std::string& text : strings) world.strings.add(text);
    state_->first_argument = std::ssize(strings);
    for (const std::string& text : state_->arguments) world.strings.add(text);
    state_->imports.clear();
    for (const Import& import : imports) {
        state_->imports.push_back({import, find_import(import, machine.real_bits, state_->libraries)});
    }
    if (world.captured_output) return;  // A trial run. The real one will warn.
    for (const std::string& warning : link_warnings(imports, state_->libraries)) {
        std::fputs(("warning: " + warning + '\n').c_str(), stderr);
    }
}

void Host::expect_more_input() { state_->world.input.expect_more(); }

std::optional<std::string> Host::read_line() { return state_->world.input.line(); }
void Host::write_text(std::string_view text) { state_->world.write(text); }

void Host::finish_line() {
    if (state_->world.mid_line) write_text("\n");
}

std::optional<std::string_view> Host::string_at(Word address) const {
    if (!state_->world.strings.contains(address)) return std::nullopt;
    return state_->world.strings.at(address);
}

Word Host::read_integer(int bits) {
    const std::string word = state_->world.input.word();
    const char* const last = word.data() + word.size();
    const bool has_plus = word.starts_with('+') && !word.starts_with("+-");
    Word value = 0;
    const auto [end, error] = std::from_chars(word.data() + has_plus, last, value);
    if (error == std::errc::invalid_argument || end != last) throw_input_fault("an integer", word);
    if (error != std::errc{} || value != wrap(value, bits)) {
        throw_input_fault(fmt::format("an integer from {} to {}", smallest_word(bits), largest_word(bits)), word);
    }
    return value;
}

Word Host::read_character() {
    state_->world.input.skip_white_space();
    const int c = state_->world.input.get();
    if (c == Input::end) throw_input_fault("a character", "");
    return c;
}

Word Host::read_real(int real_bits) {
    const std::string word = state_->world.input.word();
    char* end = nullptr;
    const double value = real_bits == 32 ? std::strtof(word.c_str(), &end) : std::strtod(word.c_str(), &end);
    const bool decimal = word.find_first_not_of("0123456789+-.eE") == std::string::npos;
    if (word.empty() || !decimal || *end != '\0') throw_input_fault("a number", word);
    if (std::isinf(value)) throw_input_fault("a number that fits a float", word);
    return from_real(value, real_bits);
}

void Host::write_integer(Word value) {
    const fmt::format_int digits(value);
    write_text({digits.data(), digits.size()});
}

void Host::write_character(Word value) {
    const char c = static_cast<char>(value);
    write_text({&c, 1});
}

void Host::write_real(Word value, int real_bits) {
    const double number = to_real(value, real_bits);
    write_text(std::isnan(number) ? "nan" : fmt::format("{:f}", number));
}

void Host::write_string(Word address) { write_text(state_->world.strings.at(address)); }

const std::vector<Word>& Host::memory_arguments() const { return state_->memory_arguments; }

Word Host::argument_count() const { return std::ssize(state_->arguments); }

Word Host::argument(Word index) {
    if (index < 0 || index >= argument_count()) {
        throw Fault{FaultKind::subscript, fmt::format("subscript {} is outside the program's arguments", index)};
    }
    return state_->first_argument + index;
}

Word Host::call(std::size_t import, std::span<const Word> arguments, DataView memory) {
    const State::BoundImport& callee = state_->imports[import];
    std::vector<CArgument>& unpacked = state_->unpacked;
    unpacked.clear();
    auto next = arguments.begin();
    for (const Import::Parameter& parameter : callee.declared.parameters) {
        CArgument& argument = unpacked.emplace_back(CArgument{parameter, *next++, {}});
        if (parameter.array) argument.words = array_in(memory, argument.value, *next++, callee.declared.library);
    }
    return callee.function(state_->world, unpacked);
}

std::string Host::timer_report() const { return state_->world.timers.report(); }

bool Host::flush() { return state_->world.captured_output || (std::fflush(stdout) == 0 && !std::ferror(stdout)); }

std::string_view Host::output() const {
    return state_->world.captured_output ? *state_->world.captured_output : std::string_view();
}

}  // namespace cminus::runtime
