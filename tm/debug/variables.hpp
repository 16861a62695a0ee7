// Finds source variables in a stopped machine, and shows their values.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "tm/cpu.hpp"

namespace cminus::tm {

/// A debugger command that cannot be carried out. Its message is a whole sentence.
struct CommandError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// A variable, or a part of an array.
struct Place {
    Scalar scalar = Scalar::integer;
    std::span<const Word> dimensions;
    std::optional<Word> address;  ///< Empty if it was optimised away.
};

/// The variables as one call of one function sees them.
class Scope {
public:
    /// `function` may be null. `registers` are that call's.
    Scope(const Cpu& cpu, const Function* function, std::uint32_t line,
          const std::array<Word, register_count>& registers);

    /// Locals, then globals, without those that are hidden.
    const std::vector<const Variable*>& visible() const { return visible_; }

    Place place_of(const Variable& variable) const;
    /// Reads `name` or `name[i][j]`, where a subscript is a number or again such a thing. Throws `CommandError`.
    Place find(std::string_view expression) const;

    /// A long array is cut short.
    std::string show(const Place& place) const;

private:
    Place parse(std::string_view& text, int depth) const;
    Word parse_subscript(std::string_view& text, int depth) const;
    Place element(const Place& array, Word index) const;
    std::string show(const Place& place, int& room) const;
    std::string show_word(Scalar scalar, Word word) const;

    const Cpu& cpu_;
    std::array<Word, register_count> registers_;
    std::vector<const Variable*> visible_;
};

}  // namespace cminus::tm
