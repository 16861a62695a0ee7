#include "tm/loader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "support/suggest.hpp"
#include "support/text.hpp"
#include "tm/format/directives.hpp"
#include "tm/format/scanner.hpp"

namespace cminus::tm {
namespace {

constexpr std::size_t max_load_errors = 50;

/// Addresses that no line sets still take memory, so a small file may not reach very far.
constexpr Word max_unset_addresses = Word{1} << 20;
constexpr Word max_code_words = Word{1} << 24;

std::optional<Opcode> find_opcode(std::string_view word) {
    const auto same = [](unsigned char given, char capital) { return std::toupper(given) == capital; };
    if (word.starts_with("HALT")) return Opcode::HALT;  // The original compares only four letters.
    for (std::size_t index = 0; index < opcodes.size(); ++index) {
        if (std::ranges::equal(word, opcodes[index].name, same)) return static_cast<Opcode>(index);
    }
    return std::nullopt;
}

/// Instructions that other courses have added to the book's machine.
bool is_of_another_dialect(std::string_view word) {
    constexpr auto known = std::to_array<std::string_view>(
        {"AND", "CMP", "CO",  "COA", "CPI", "INB", "INC",  "INS",  "JMP",   "JNZ",  "JZR", "LDI",  "LDL", "LIT",
         "MOD", "MOV", "NEG", "NOP", "NOT", "OR",  "OUTB", "OUTC", "OUTNL", "OUTS", "POP", "PUSH", "RND", "SCI",
         "SET", "SGT", "SLT", "STI", "SWP", "TEQ", "TGE",  "TGT",  "TLE",   "TLT",  "TNE", "XOR"});
    return std::ranges::count(known, word) > 0;
}

std::string another_dialect(std::string_view word) {
    return fmt::format("'{}' belongs to another course's dialect of TM, which needs that course's simulator",
                       printable(word));
}

/// Whether the text starts with an opcode and its first operand, perhaps after a label.
bool starts_with_instruction(std::string_view text) {
    Scanner scanner(text);
    std::string_view word = scanner.word();
    if (scanner.skip(':')) word = scanner.word();
    return (find_opcode(word) || is_of_another_dialect(word)) && (word == "HALT" || scanner.number());
}

/// The book's simulator ends lines only at line feeds. A carriage return alone ends one here too, as in files from old
/// Macs, unless it seems to be a stray one in a comment.
std::size_t length_of_first_line(std::string_view text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    for (std::size_t at = line.find('\r'); at != line.npos; at = line.find('\r', at + 1)) {
        const std::string_view next = trim(line.substr(at + 1));
        if (at == 0 || next.starts_with('*') || starts_with_instruction(next)) return at;
    }
    return line.size();
}

/// Reads one `address: OPCODE operands` line, or throws a `LoadError` that lacks the line.
class InstructionReader {
public:
    InstructionReader(std::string_view line, Machine machine) : scanner_(line), machine_(machine) {}

    std::size_t address(Word code_words) {
        mark();
        const std::string_view line = scanner_.rest();
        const std::optional<Word> address = scanner_.number();
        if (!address || *address < 0) fail_for_want_of_address(line);
        address_ = address;
        if (*address >= code_words) fail("Location too large", fmt::format("code memory has {} words", code_words));
        expect(':', "Missing colon", "expected ':' after the address");
        return *address;
    }

    Instruction instruction() {
        Instruction result{.opcode = opcode()};
        if (result.opcode == Opcode::HALT && !at_operand()) return result;
        result.r = register_number("Bad first register");
        expect(',', "Missing comma", "expected ',' after the first operand");
        if (info(result.opcode).form == Form::registers) {
            result.s = register_number("Bad second register");
            expect(',', "Missing comma", "this opcode takes three registers, as in 1,2,3");
            result.t = register_number("Bad third register");
        } else {
            result.d = displacement();
            if (!scanner_.skip(',')) expect('(', "Missing LParen", "this opcode takes an address, as in 1,2(3)");
            result.s = register_number("Bad second register");
            scanner_.skip(')');
        }
        return result;
    }

    std::string_view comment() { return trim(scanner_.rest()); }

private:
    void mark() { column_ = static_cast<std::uint32_t>(scanner_.column()); }

    [[noreturn]] void fail(std::string_view title, std::string explanation) const {
        throw LoadError{0, column_, address_, title, std::move(explanation), {}};
    }

    [[noreturn]] void fail_for_want_of_address(std::string_view line) const {
        LoadError error{.column = column_, .title = "Bad location", .is_assembly = true};
        if (line.starts_with('.') && !Scanner(line.substr(1)).word().empty()) {
            error.explanation = another_dialect(line.substr(0, line.find_first_of(" \t")));
        } else if (starts_with_instruction(line)) {
            error.explanation = "each instruction needs its address in front, as in '0: IN 1,0,0'";
        } else {
            error.explanation = "a line starts with an address, or with '*' for a comment";
            error.is_assembly = false;
        }
        throw LoadError(std::move(error));
    }

    void expect(char expected, std::string_view title, std::string_view explanation) {
        mark();
        if (!scanner_.skip(expected)) fail(title, std::string(explanation));
    }

    bool at_operand() const { return Scanner(scanner_).number() || Scanner(scanner_).skip(','); }

    Opcode opcode() {
        mark();
        const std::string_view word = scanner_.word();
        if (word.empty()) fail("Missing opcode", "expected an instruction after the ':'");
        const std::optional<Opcode> found = find_opcode(word);
        if (found && (info(*found).classic || machine_.extended)) return *found;
        if (found) {
            const std::string advice =
                fmt::format("{} needs the extended machine; start the file with '{} {} 1 extended 32'", word,
                            directive_mark, format_keyword);
            fail("Illegal opcode",
                 is_of_another_dialect(word) ? advice + ", unless it is in another course's dialect of TM" : advice);
        }
        if (is_of_another_dialect(word)) fail("Illegal opcode", another_dialect(word));
        std::vector<std::string_view> names;
        for (const OpcodeInfo& known : opcodes) {
            if (known.classic || machine_.extended) names.push_back(known.name);
        }
        fail("Illegal opcode",
             fmt::format("there is no instruction '{}'{}", printable(word), did_you_mean(word, names)));
    }

    std::uint8_t register_number(std::string_view title) {
        mark();
        const std::optional<Word> number = scanner_.number();
        if (!number || *number < 0 || *number >= register_count) fail(title, "a register is a number from 0 to 7");
        return static_cast<std::uint8_t>(*number);
    }

    Word displacement() {
        mark();
        const std::optional<Word> number = scanner_.number();
        if (!number) fail("Bad displacement", "expected a number");
        return wrap(*number, machine_.word_bits);
    }

    Scanner scanner_;
    Machine machine_;
    std::uint32_t column_ = 1;
    std::optional<Word> address_;
};

class FileReader {
public:
    explicit FileReader(Word code_words) : code_words_(code_words) {}

    Loaded read(std::string_view text) {
        while (!text.empty() && !hopeless_ && errors_.size() < max_load_errors) {
            const std::string_view line = text.substr(0, length_of_first_line(text));
            text.remove_prefix(std::min(text.size(), line.size() + 1));
            ++line_number_;
            read_line(line);
        }
        if (errors_.empty()) apply_directives();
        return {std::move(program_), std::move(errors_)};
    }

private:
    struct Directive {
        std::uint32_t line;
        std::string text;
    };

    void read_line(std::string_view line) {
        const std::string_view content = Scanner(line).rest();
        if (content.empty()) return;
        if (content[0] != '*') return read_instruction(line);
        if (content.starts_with(directive_mark) && collect_directive(trim(content))) return;
        const std::string_view remark = content.substr(content.starts_with("* ") ? 2 : 1);
        heading_.emplace_back(remark);
    }

    /// False if the line is only a comment that looks like a directive.
    bool collect_directive(std::string_view line) {
        const std::string_view text = line.substr(directive_mark.size());
        if (has_format_ && line.starts_with(continuation_mark) && !directives_.empty()) {
            directives_.back().text += line.substr(continuation_mark.size());
        } else if (has_format_) {
            directives_.push_back({line_number_, std::string(text)});
        } else if (program_.code.empty() && trim(text).starts_with(format_keyword)) {
            format_line_ = {line_number_, std::string(text)};
            has_format_ = true;
            heading_.clear();
            hopeless_ = !guard(format_line_, [&] { format_ = read_format(text); });
            program_.machine = format_.machine;
        }
        return has_format_;
    }

    void read_instruction(std::string_view line) {
        InstructionReader reader(line, program_.machine);
        try {
            const Word reach = std::min(max_code_words, max_unset_addresses + instructions_read_++);
            const std::size_t address = reader.address(code_words_ ? std::min(code_words_, reach) : reach);
            const Instruction instruction = reader.instruction();
            if (address >= program_.code.size()) {
                program_.code.resize(address + 1);
                program_.annotations.resize(address + 1);
            }
            program_.code[address] = instruction;
            program_.annotations[address] = {
                .file_line = line_number_, .heading = std::move(heading_), .comment = std::string(reader.comment())};
        } catch (LoadError& error) {
            error.line = line_number_;
            error.text = line;
            errors_.push_back(std::move(error));
        }
        heading_.clear();
    }

    void apply_directives() {
        for (const Directive& directive : directives_) {
            if (!guard(directive, [&] { read_directive(directive.text, program_); })) return;
        }
        guard(format_line_, [&] { check_version(); });
    }

    void check_version() const {
        if (const Word needed = format_version(program_); needed > format_.version) {
            throw BadDirective(fmt::format("this file needs format version {}", needed));
        }
    }

    template <class Action>
    bool guard(const Directive& directive, Action action) {
        try {
            action();
            return true;
        } catch (const BadDirective& error) {
            errors_.push_back({directive.line, 1, std::nullopt, bad_directive_title, error.what(),
                               std::string(directive_mark) + directive.text});
            return false;
        }
    }

    Word code_words_;
    Word instructions_read_ = 0;
    std::uint32_t line_number_ = 0;
    bool has_format_ = false;
    Directive format_line_{};
    Format format_;
    bool hopeless_ = false;  ///< Without a format that we know, further errors would mislead.
    Program program_;
    std::vector<LoadError> errors_;
    std::vector<Directive> directives_;
    std::vector<std::string> heading_;
};

}  // namespace

Loaded load(std::string bytes, Word code_words) {
    return FileReader(code_words).read(decode_text_keeping_stray_returns(std::move(bytes)));
}

std::string describe(const std::vector<LoadError>& errors, std::string_view file) {
    constexpr std::size_t widest = 120;
    std::string report;
    for (const LoadError& error : errors) {
        std::string title(error.title);
        title[0] = static_cast<char>(std::tolower(title[0]));
        const std::size_t caret = printable(std::string_view(error.text).substr(0, error.column - 1), widest).size();
        report += fmt::format("{}:{}:{}: error: {}: {}\n{}\n{:{}}^\n", file, error.line, error.column, title,
                              error.explanation, printable(error.text, widest), "", caret);
    }
    if (errors.size() >= max_load_errors)
        report += fmt::format("{}: note: stopped after {} errors\n", file, errors.size());
    return report;
}

}  // namespace cminus::tm
