// Every IR as JSON, in the forms that docs/reference/json.md specifies. `tac`, `ssa` and `mir` read back.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ir/any.hpp"
#include "ir/mir/instruction_set.hpp"

namespace cminus::json {

/// One object on one line. It keeps one function unless `function` is empty, and records `dump` unless that is.
std::string write(const AnyIr& ir, std::string_view function = "", std::string_view dump = "");

/// Whether the text starts as a JSON object does, and as no source program can.
bool looks_like_json(std::string_view text);

constexpr int exchange_version = 1;

/// What an outside pass says, under the key `exchange`.
struct Exchange {
    struct Note {
        bool missed;
        Position position;
        std::string message;
    };

    // In place of a module.
    std::vector<std::string> needs, analyses;
    bool stays = false;

    // With one.
    bool repair = false;
    std::vector<Note> remarks;
    std::vector<std::pair<std::string, std::int64_t>> counters;
};

struct Document {
    std::optional<AnyIr> ir;  ///< Not yet verified. None if this is a pass's request.
    Exchange exchange;
};

/// Throws `Refusal` at the first mistake.
Document read(std::string_view text, mir::InstructionSets sets);

// The same three for the text of `mir` that reads back, which is made from its JSON.
std::string write_mir_text(const AnyIr& ir);
bool looks_like_mir_text(std::string_view text);
AnyIr read_mir_text(std::string_view text, mir::InstructionSets sets);

}  // namespace cminus::json
