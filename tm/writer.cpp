#include "tm/writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "support/text.hpp"
#include "tm/cpu.hpp"
#include "tm/format/directives.hpp"

namespace cminus::tm {
namespace {

/// The book's simulator misreads anything longer.
constexpr std::size_t longest_line = 118;

/// One line under construction. It never allocates, and clips what would make it too long.
class LineBuffer {
public:
    LineBuffer() { bytes_.fill(' '); }

    std::string_view text() const { return {bytes_.data(), size_}; }

    LineBuffer& add(std::string_view text) {
        const std::string_view fitting = clip(text, longest_line - size_);
        const auto is_control = [](char c) { return static_cast<unsigned char>(c) < ' '; };
        std::ranges::replace_copy_if(fitting, bytes_.data() + size_, is_control, ' ');
        size_ += fitting.size();
        return *this;
    }

    LineBuffer& add(char c) {
        bytes_[size_++] = c;
        return *this;
    }

    LineBuffer& add_number(Word number) {
        size_ = std::to_chars(bytes_.data() + size_, bytes_.data() + bytes_.size(), number).ptr - bytes_.data();
        return *this;
    }

    LineBuffer& pad_to(std::size_t column) {
        size_ = std::max(size_, column);
        return *this;
    }

    LineBuffer& add_operands(const Instruction& instruction) {
        const auto digit = [](std::uint8_t number) { return static_cast<char>('0' + number); };
        add(digit(instruction.r)).add(',');
        if (info(instruction.opcode).form == Form::registers) {
            return add(digit(instruction.s)).add(',').add(digit(instruction.t));
        }
        return add_number(instruction.d).add('(').add(digit(instruction.s)).add(')');
    }

    std::string_view trimmed() {
        while (size_ > 0 && bytes_[size_ - 1] == ' ') --size_;
        return text();
    }

private:
    std::array<char, longest_line> bytes_;
    std::size_t size_ = 0;
};

class FileWriter {
public:
    FileWriter(const Program& program, const LineSink& sink) : program_(program), sink_(sink) {}

    void write() {
        const DirectiveSink to_file = [this](std::string_view text) { directive(text); };
        size_warnings();
        write_header(program_, to_file);
        const Annotation unannotated;
        for (std::uint32_t address = 0; address < program_.code.size(); ++address) {
            instruction(address, address < program_.annotations.size() ? program_.annotations[address] : unannotated);
        }
        write_debug_tables(program_, to_file);
    }

private:
    void remark(std::string_view text, std::optional<std::uint32_t> address = std::nullopt) {
        sink_(LineBuffer().add("* ").add(text).trimmed(), address);
    }

    void size_warnings() {
        if (program_.machine.extended) return;
        const auto warn = [&](Word words, std::string_view memory) {
            if (words <= book_words) return;
            remark(
                fmt::format("This program needs {} words of {} memory; the book's simulator has 1024.", words, memory));
        };
        warn(std::ssize(program_.code), "code");
        warn(program_.data_words, "data");
    }

    /// A line breaks before a space where it can, and never after one, which an editor might strip.
    void directive(std::string_view text) {
        constexpr std::size_t room = 100;
        for (bool first = true; !text.empty(); first = false) {
            const std::size_t space = text.size() <= room ? text.size() : text.substr(0, room + 1).rfind(' ');
            const std::size_t length = space == 0 || space == std::string_view::npos ? room : space;
            LineBuffer line;
            line.add(first ? directive_mark : continuation_mark).add(first ? " " : "").add(text.substr(0, length));
            sink_(line.text(), std::nullopt);
            text.remove_prefix(length);
        }
    }

    void instruction(std::uint32_t address, const Annotation& note) {
        for (const std::string& text : note.heading) remark(text, address);
        const Instruction& instruction = program_.code[address];
        LineBuffer line;
        line.pad_to((address < 1000) + (address < 100) + (address < 10)).add_number(address).add(':').add(' ').add(' ');
        const std::size_t start = line.text().size();
        line.add(info(instruction.opcode).name).pad_to(start + 6).add_operands(instruction);
        if (const std::string_view comment = trim(note.comment); !comment.empty()) {
            line.add(' ').pad_to(start + 19);
            // A sign after a third register would be read as part of it, and control characters become spaces.
            const bool risky = comment[0] == '+' || comment[0] == '-' || static_cast<unsigned char>(comment[0]) < ' ';
            if (risky && info(instruction.opcode).form == Form::registers) line.add("; ");
            line.add(comment);
        }
        sink_(line.trimmed(), address);
    }

    const Program& program_;
    const LineSink& sink_;
};

}  // namespace

void write_lines(const Program& program, const LineSink& sink) { FileWriter(program, sink).write(); }

std::string write(const Program& program) {
    constexpr std::size_t usual_bytes_per_instruction = 64;
    std::string text;
    text.reserve(program.code.size() * usual_bytes_per_instruction);
    write_lines(program,
                [&](std::string_view line, std::optional<std::uint32_t>) { text.append(line).push_back('\n'); });
    return text;
}

std::string to_string(const Instruction& instruction) {
    return std::string(LineBuffer().add(info(instruction.opcode).name).add(' ').add_operands(instruction).text());
}

}  // namespace cminus::tm
