// Errors and warnings about a program, as data. driver/diagnostics.hpp turns them into text or JSON.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "ir/position.hpp"

namespace cminus {

/// Thrown by a pass that cannot go on with a program, such as one with too much data. The pass manager reports it as an
/// error. Line 0 stands for the whole file.
struct Refusal {
    Position position;
    std::string message;
};

enum class Severity : std::uint8_t { note, warning, error };

struct Note {
    Position position;
    std::string message;
};

struct Diagnostic {
    Severity severity = Severity::error;
    Position position;
    std::string message;
    std::vector<Note> notes;
};

/// `-w` and `-Werror`.
enum class Warnings : std::uint8_t { shown, silenced, errors };

class Diagnostics {
public:
    static constexpr std::size_t max_errors = 50;
    static constexpr std::size_t max_warnings = 100;

    explicit Diagnostics(Warnings warnings = Warnings::shown) : warnings_(warnings) {}

    void error(Position position, std::string message, std::vector<Note> notes = {});
    void warning(Position position, std::string message, std::vector<Note> notes = {});

    /// Whether the compilation has failed, wherever it ends.
    bool has_errors() const { return error_count_ > 0; }

    /// Whether the pass manager must stop after the pass that has just run. Not every error stops it at once: a
    /// misspelt name must not hide the type errors that the next pass would find.
    bool halted() const { return halted_; }
    void halt() { halted_ = true; }

    /// No further error will be kept, so there is no point in looking for one.
    bool full() const { return error_count_ > max_errors; }
    bool dropped_warnings() const { return warning_count_ > max_warnings; }

    /// In the order in which they were found.
    const std::vector<Diagnostic>& all() const { return all_; }

private:
    Warnings warnings_;
    std::vector<Diagnostic> all_;
    std::size_t error_count_ = 0;
    std::size_t warning_count_ = 0;
    bool halted_ = false;
};

}  // namespace cminus
