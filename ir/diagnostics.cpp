#include "ir/diagnostics.hpp"

#include <utility>

namespace cminus {

void Diagnostics::error(Position position, std::string message, std::vector<Note> notes) {
    const bool repeats = !all_.empty() && all_.back().position.line == position.line && all_.back().message == message;
    if (repeats) return;
    ++error_count_;
    if (error_count_ <= max_errors) all_.push_back({Severity::error, position, std::move(message), std::move(notes)});
}

void Diagnostics::warning(Position position, std::string message, std::vector<Note> notes) {
    if (warnings_ == Warnings::errors) {
        error(position, std::move(message) + " [-Werror]", std::move(notes));
    } else if (warnings_ == Warnings::shown) {
        ++warning_count_;
        if (warning_count_ > max_warnings) return;
        all_.push_back({Severity::warning, position, std::move(message), std::move(notes)});
    }
}

}  // namespace cminus
