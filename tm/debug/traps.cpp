#include "tm/debug/traps.hpp"

#include <fmt/format.h>

#include <utility>

namespace cminus::tm {
namespace {

std::string title_of(Word number, const Trap& trap) {
    return fmt::format("{} {} {}", trap.kind == Trap::Kind::watch ? "Watchpoint" : "Breakpoint", number,
                       trap.description);
}

}  // namespace

std::string Traps::add(Trap trap) {
    const Trap& added = traps_[++last_number_] = std::move(trap);
    refresh();
    return title_of(last_number_, added) + ".\n";
}

std::string Traps::list() const {
    std::string text;
    for (const auto& [number, trap] : traps_) text += title_of(number, trap) + ".\n";
    return text.empty() ? "No breakpoints or watchpoints.\n" : text;
}

void Traps::refresh() {
    for (auto& [number, trap] : traps_) {
        if (trap.kind == Trap::Kind::watch) trap.last_value = cpu_.memory.load(trap.where);
    }
}

bool Traps::is_reached(const Trap& trap) const {
    switch (trap.kind) {
        case Trap::Kind::address: return cpu_.pc() == trap.where;
        case Trap::Kind::line:
            return recorder_.at_start_of_line() && cpu_.annotation(cpu_.pc()).source_line == trap.where;
        case Trap::Kind::watch: break;
    }
    return recorder_.just_written() == trap.where || cpu_.memory.load(trap.where) != trap.last_value;
}

std::string Traps::check() {
    std::string report;
    for (auto& [number, trap] : traps_) {
        if (!is_reached(trap)) continue;
        report += title_of(number, trap);
        if (trap.kind == Trap::Kind::watch) {
            const Word value = cpu_.memory.load(trap.where);
            report += fmt::format(": {} -> {}", std::exchange(trap.last_value, value), value);
        }
        report += '\n';
    }
    return report;
}

}  // namespace cminus::tm
