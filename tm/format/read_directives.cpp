// Every number is checked here against what it will index, so that no later code has to.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <span>
#include <string>

#include "support/text.hpp"
#include "tm/format/directives.hpp"

namespace cminus::tm {
namespace {

constexpr std::size_t max_import_parameters = 1024;
constexpr std::size_t max_dimensions = 2048;

class Fields {
public:
    explicit Fields(std::string_view text) : text_(trim(text)) {}

    bool at_end() const { return text_.empty(); }

    bool skip(std::string_view expected) {
        if (!text_.starts_with(expected)) return false;
        advance(expected.size());
        return true;
    }

    void expect(std::string_view expected) {
        if (!skip(expected)) fail(fmt::format("'{}'", expected));
    }

    void expect_end() const {
        if (!at_end()) fail("the end of the directive");
    }

    Word number(Word least, Word most) {
        Word value = 0;
        const auto [end, error] = std::from_chars(text_.data(), text_.data() + text_.size(), value);
        if (error != std::errc{} || value < least || value > most)
            fail(fmt::format("a number from {} to {}", least, most));
        advance(end - text_.data());
        return value;
    }

    std::uint32_t unsigned_number(std::size_t least = 0, std::size_t most = UINT32_MAX) {
        return static_cast<std::uint32_t>(number(static_cast<Word>(least), static_cast<Word>(most)));
    }

    std::size_t one_of(std::span<const std::string_view> words) {
        for (std::size_t index = 0; index < words.size(); ++index) {
            if (skip(words[index])) return index;
        }
        fail(fmt::format("one of {}", fmt::join(words, ", ")));
    }

    std::string_view word() {
        const std::string_view word = text_.substr(0, text_.find_first_of(" \t"));
        advance(word.size());
        return word;
    }

    /// A bare word or a quoted string.
    std::string name() {
        if (at_end()) fail("a name");
        if (text_[0] != '"') return std::string(word());
        std::string result;
        for (take(); !skip("\"");) {
            const char c = take();
            result += c == '\\' ? escaped() : c;
        }
        return result;
    }

private:
    [[noreturn]] void fail(std::string_view wanted) const {
        throw BadDirective(at_end() ? fmt::format("expected {} at the end", wanted)
                                    : fmt::format("expected {} at '{}'", wanted, printable(text_, 20)));
    }

    void advance(std::size_t count) { text_ = trim(text_.substr(count)); }

    char take() {
        if (at_end()) fail("a closing quote");
        const char c = text_[0];
        text_.remove_prefix(1);
        return c;
    }

    char escaped() {
        const char c = take();
        if (c != 'x') return c == 'n' ? '\n' : c;
        const std::array digits{take(), take()};
        unsigned char byte = 0;
        const char* const end = digits.data() + digits.size();
        if (std::from_chars(digits.data(), end, byte, 16).ptr != end) fail("two hexadecimal digits to end");
        return static_cast<char>(byte);
    }

    std::string_view text_;
};

Scalar read_scalar(Fields& fields) { return static_cast<Scalar>(fields.one_of(scalar_words)); }
int read_register_number(Fields& fields) { return static_cast<int>(fields.number(0, register_count - 1)); }

Annotation& read_instruction_address(Fields& fields, Program& program) {
    return program.annotations[fields.number(0, std::ssize(program.code) - 1)];
}

void read_stack(Fields& fields, Program& program) {
    constexpr std::array<std::string_view, 2> directions{"down", "up"};
    program.stack = Stack{read_register_number(fields), fields.one_of(directions) == 1, fields.number(0, INT32_MAX)};
}

void read_data(Fields& fields, Program& program) {
    const int bits = program.machine.word_bits;
    Data data{fields.number(-max_data_words, max_data_words - 1), {}};
    while (!fields.at_end()) data.words.push_back(fields.number(smallest_word(bits), largest_word(bits)));
    if (data.address + std::ssize(data.words) > (data.address < 0 ? 0 : max_data_words)) {
        throw BadDirective("this data runs past the end of memory");
    }
    program.data.push_back(std::move(data));
}

void read_string(Fields& fields, Program& program) {
    fields.number(std::ssize(program.strings), std::ssize(program.strings));
    program.strings.push_back(fields.name());
}

void read_import(Fields& fields, Program& program) {
    Import import{fields.name(), {}, {}};
    if (!fields.skip("void")) import.result = read_scalar(fields);
    while (!fields.at_end() && import.library == Library::c && import.parameters.size() < max_import_parameters) {
        if (fields.skip("from")) {
            fields.expect("sysy");
            import.library = Library::sysy;
        } else {
            import.parameters.push_back({read_scalar(fields), fields.skip("[]")});
        }
    }
    const bool is_wide = program.machine.word_bits == 64;
    if (import.library == Library::sysy && is_wide) throw BadDirective("SysY's library needs 32-bit words");
    if (import.library == Library::c && !is_wide && std::ranges::any_of(import.parameters, &Import::Parameter::array)) {
        throw BadDirective("only the 64-bit machine passes arrays to C");
    }
    program.imports.push_back(std::move(import));
}

Variable read_variable(Fields& fields) {
    Variable variable{.name = fields.name(), .scalar = read_scalar(fields)};
    while (variable.dimensions.size() < max_dimensions && fields.skip("[")) {
        variable.dimensions.push_back(fields.number(0, INT64_MAX));
        fields.expect("]");
    }
    variable.optimised_away = fields.skip("gone");
    if (!variable.optimised_away) {
        fields.expect("at");
        variable.offset = fields.number(INT32_MIN, INT32_MAX);
        if (fields.skip("(")) {
            variable.base = read_register_number(fields);
            fields.expect(")");
        }
    }
    variable.by_reference = fields.skip("indirect");
    if (fields.skip("scope")) {
        variable.first_line = fields.unsigned_number();
        variable.last_line = fields.unsigned_number();
    }
    return variable;
}

void read_function(Fields& fields, Program& program) {
    Function function{.name = fields.name(), .begin = fields.unsigned_number(0, program.code.size())};
    function.end = fields.unsigned_number(function.begin, program.code.size());
    program.functions.push_back(std::move(function));
}

void read_local(Fields& fields, Program& program) {
    if (program.functions.empty()) throw BadDirective("a local variable must follow its function");
    program.functions.back().variables.push_back(read_variable(fields));
}

void read_frame(Fields& fields, Program& program) {
    if (program.functions.empty()) throw BadDirective("a frame must follow its function");
    FrameLayout frame{.on_stack = fields.one_of(frame_words) == 1};
    while (!fields.at_end()) {
        frame.slots.push_back({static_cast<FrameSlot::Role>(fields.one_of(role_words)), fields.name(),
                               fields.number(INT32_MIN, INT32_MAX), fields.number(1, max_data_words)});
    }
    program.functions.back().frame = std::move(frame);
}

void read_source_lines(Fields& fields, Program& program) {
    std::size_t address = 0;
    std::uint32_t line = 0;
    const auto fill_up_to = [&](std::size_t end) {
        for (; line != 0 && address < end; ++address) {
            if (program.annotations[address].source_line) throw BadDirective("an instruction is given two lines");
            program.annotations[address].source_line = line;
        }
        address = end;
    };
    while (!fields.at_end()) {
        fill_up_to(fields.number(static_cast<Word>(address), std::ssize(program.code) - 1));
        fields.expect(":");
        line = fields.unsigned_number();
    }
    fill_up_to(program.code.size());
}

void read_faults(Fields& fields, Program& program) {
    const auto kind = static_cast<FaultKind>(fields.one_of(fault_words));
    while (!fields.at_end()) read_instruction_address(fields, program).fault = kind;
}

template <Transfer transfer>
void read_transfers(Fields& fields, Program& program) {
    while (!fields.at_end()) read_instruction_address(fields, program).transfer = transfer;
}

struct DirectiveReader {
    std::string_view keyword;
    void (*read)(Fields&, Program&);
};

template <Transfer transfer>
constexpr DirectiveReader transfer_reader{transfer_words[static_cast<std::size_t>(transfer)], read_transfers<transfer>};

constexpr auto directive_readers = std::to_array<DirectiveReader>({
    {"source", [](Fields& fields, Program& program) { program.source_name = fields.name(); }},
    {"memory", [](Fields& fields, Program& program) { program.data_words = fields.number(0, max_data_words); }},
    {"stack", read_stack},
    {"data", read_data},
    {"string", read_string},
    {"import", read_import},
    {"global", [](Fields& fields, Program& program) { program.globals.push_back(read_variable(fields)); }},
    {"function", read_function},
    {"local", read_local},
    {"frame", read_frame},
    {"lines", read_source_lines},
    {"faults", read_faults},
    transfer_reader<Transfer::call>,
    transfer_reader<Transfer::tail_call>,
    transfer_reader<Transfer::returns>,
});

}  // namespace

Format read_format(std::string_view directive) {
    constexpr std::array<std::string_view, 2> machines{"classic", "extended"}, sizes{"32", "64"};
    Fields fields(directive);
    fields.expect(format_keyword);
    const Word version = fields.number(1, INT64_MAX);
    if (version > newest_format_version) {
        throw BadDirective(
            fmt::format("this file has format version {}, and this simulator reads only up to version {}; "
                        "use a newer one",
                        version, newest_format_version));
    }
    Machine machine{.extended = fields.one_of(machines) == 1};
    if (machine.extended && fields.one_of(sizes) == 1) machine.word_bits = 64;
    if (machine.word_bits == 64 && fields.skip("double")) machine.real_bits = 64;
    fields.expect_end();
    return {version, machine};
}

void read_directive(std::string_view directive, Program& program) {
    Fields fields(directive);
    const auto reader = std::ranges::find(directive_readers, fields.word(), &DirectiveReader::keyword);
    if (reader == directive_readers.end()) return;
    reader->read(fields, program);
    fields.expect_end();
}

}  // namespace cminus::tm
