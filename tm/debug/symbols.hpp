// Relates code addresses to the source, through what the file's directives say.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "tm/program.hpp"

namespace cminus::tm {

class Symbols {
public:
    explicit Symbols(const Program& program);

    /// Both give null if there is none.
    const Function* function_at(Word address) const;
    const Function* function_named(std::string_view name) const;

    bool has_lines() const { return !lines_.empty(); }
    /// The first line from `line` on that has code, or 0.
    std::uint32_t next_line_with_code(Word line) const;
    /// As the comment `* 12: text` above its code quotes it, or empty. The source file itself is never opened: its name
    /// comes from a file that we do not trust.
    std::string source_text(std::uint32_t line) const;

private:
    const Program& program_;
    std::vector<const Function*> by_address_;
    std::vector<std::uint32_t> lines_;
    std::unordered_map<std::uint32_t, std::string_view> texts_;
};

}  // namespace cminus::tm
