// The C functions that need no `--link`. Each has its true signature whatever the program declared: a missing argument
// is 0, an extra one is ignored, and a pointer is a checked address of the machine's, so no declaration can do harm.
#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <ctime>

#include "runtime/c_function.hpp"
#include "runtime/host.hpp"

namespace cminus::runtime {
namespace {

struct HarmlessCall {
    World& world;
    std::span<const CArgument> arguments;

    Word long_at(std::size_t index) const { return index < arguments.size() ? arguments[index].value : 0; }
    int int_at(std::size_t index) const { return static_cast<int>(long_at(index)); }
    int byte_at(std::size_t index) const { return static_cast<unsigned char>(long_at(index)); }

    /// A string, or an array of characters, up to its first zero.
    std::string text_at(std::size_t index) const {
        if (index >= arguments.size() || !arguments[index].type.array) {
            const std::string& whole = world.strings.at(long_at(index));
            return whole.substr(0, whole.find('\0'));
        }
        std::string text;
        for (const Word word : arguments[index].words.wide_words()) {
            if (static_cast<char>(word) == 0) break;
            text += static_cast<char>(word);
        }
        return text;
    }
};

Word c_puts(HarmlessCall call) {
    const std::string line = call.text_at(0) + '\n';
    call.world.write(line);
    return std::ssize(line);
}

Word c_putchar(HarmlessCall call) {
    call.world.write(std::string(1, static_cast<char>(call.byte_at(0))));
    return call.byte_at(0);
}

Word c_strncmp(HarmlessCall call) {
    return std::strncmp(call.text_at(0).c_str(), call.text_at(1).c_str(), call.long_at(2));
}

Word c_atol(HarmlessCall call) { return std::strtoll(call.text_at(0).c_str(), nullptr, 10); }

Word c_srand(HarmlessCall call) {
    call.world.random.seed(call.int_at(0));
    return 0;
}

// As in the C locale. Any `int` may be asked about, and the end of the input, -1, is no letter.
bool is_small_letter(int c) { return c >= 'a' && c <= 'z'; }
bool is_capital(int c) { return c >= 'A' && c <= 'Z'; }
Word c_toupper(int c) { return is_small_letter(c) ? c - 'a' + 'A' : c; }
Word c_tolower(int c) { return is_capital(c) ? c - 'A' + 'a' : c; }
Word c_isalpha(int c) { return is_small_letter(c) || is_capital(c); }
Word c_isdigit(int c) { return c >= '0' && c <= '9'; }
Word c_isspace(int c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

Word magnitude_of(Word value, int bits) { return value < 0 ? subtract(0, value, bits) : value; }

struct HarmlessFunction {
    std::string_view name;
    Word (*call)(HarmlessCall);
};

constexpr auto harmless_functions = std::to_array<HarmlessFunction>({
    {"puts", c_puts},
    {"putchar", c_putchar},
    {"getchar", [](HarmlessCall call) -> Word { return call.world.input.get_raw(); }},
    {"strlen", [](HarmlessCall call) -> Word { return std::ssize(call.text_at(0)); }},
    {"strcmp", [](HarmlessCall call) -> Word { return std::strcmp(call.text_at(0).c_str(), call.text_at(1).c_str()); }},
    {"strncmp", c_strncmp},
    {"atoi", [](HarmlessCall call) { return wrap(c_atol(call), 32); }},
    {"atol", c_atol},
    {"abs", [](HarmlessCall call) { return magnitude_of(call.int_at(0), 32); }},
    {"labs", [](HarmlessCall call) { return magnitude_of(call.long_at(0), 64); }},
    {"toupper", [](HarmlessCall call) { return c_toupper(call.int_at(0)); }},
    {"tolower", [](HarmlessCall call) { return c_tolower(call.int_at(0)); }},
    {"isalpha", [](HarmlessCall call) { return c_isalpha(call.int_at(0)); }},
    {"isdigit", [](HarmlessCall call) { return c_isdigit(call.int_at(0)); }},
    {"isspace", [](HarmlessCall call) { return c_isspace(call.int_at(0)); }},
    {"rand", [](HarmlessCall call) { return call.world.random.next(); }},
    {"srand", c_srand},
    {"time", [](HarmlessCall) -> Word { return std::time(nullptr); }},
    {"exit", [](HarmlessCall call) -> Word { throw ExitRequest{call.byte_at(0)}; }},
});

}  // namespace

CFunction find_harmless(const Import& import) {
    const auto found = std::ranges::find(harmless_functions, import.name, &HarmlessFunction::name);
    if (found == harmless_functions.end()) return {};
    return [call = found->call, result = import.result](World& world, std::span<const CArgument> arguments) -> Word {
        const Word value = call({world, arguments});
        if (result == Scalar::boolean) return value != 0;
        if (result == Scalar::character) return static_cast<unsigned char>(value);
        return result ? value : 0;
    };
}

}  // namespace cminus::runtime
