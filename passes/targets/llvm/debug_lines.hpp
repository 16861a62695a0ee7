// The metadata from which LLVM makes a debugger's table of lines.
#pragma once

#include <fmt/format.h>

#include <map>
#include <string>
#include <vector>

#include "ir/listing.hpp"
#include "passes/targets/llvm/spelling.hpp"

namespace cminus::llvm {

class DebugLines {
public:
    explicit DebugLines(std::string_view source_name)
        : nodes_{"distinct !DICompileUnit(language: DW_LANG_C, file: !1, emissionKind: FullDebug)",
                 fmt::format(R"(!DIFile(filename: "{}", directory: ""))", escaped(source_name)),
                 R"(!{i32 2, !"Debug Info Version", i32 3})", "!DISubroutineType(types: !{null})"} {}

    /// Gives what goes before the function's brace.
    std::string begin_function(std::string_view name, std::uint32_t line) {
        scope_ = add(fmt::format(
            R"(distinct !DISubprogram(name: "{}", file: !1, line: {}, type: !3, spFlags: DISPFlagDefinition, unit: !0))",
            escaped(name), line));
        locations_.clear();
        return fmt::format(" !dbg !{}", scope_);
    }

    /// Gives what goes after an instruction.
    std::string at(std::uint32_t line) {
        if (!locations_.contains(line))
            locations_[line] = add(fmt::format("!DILocation(line: {}, scope: !{})", line, scope_));
        return fmt::format(", !dbg !{}", locations_[line]);
    }

    void write(Listing& listing) const {
        listing.add("!llvm.dbg.cu = !{!0}");
        listing.add("!llvm.module.flags = !{!2}");
        for (std::size_t i = 0; i < nodes_.size(); ++i) listing.add(fmt::format("!{} = {}", i, nodes_[i]));
    }

private:
    std::size_t add(std::string node) {
        nodes_.push_back(std::move(node));
        return nodes_.size() - 1;
    }

    std::vector<std::string> nodes_;
    std::size_t scope_ = 0;
    std::map<std::uint32_t, std::size_t> locations_;
};

}  // namespace cminus::llvm
