// The range of each integer, as it is where a block first mentions it. A branch narrows what it dominates, so one value
// may have several.
#include "ir/analysis/ranges.hpp"

#include <fmt/format.h>

#include "driver/show/subject.hpp"

namespace cminus::show {
namespace {

using RangesOfBlock = std::vector<std::pair<ValueId, tac::Range>>;

/// A block that the analysis shows can never run has none.
IdVector<BlockId, RangesOfBlock> find_ranges(const ssa::Function& function, ssa::RangeWalk& walk) {
    IdVector<BlockId, RangesOfBlock> found(function.blocks.size());
    IdVector<ValueId, BlockId> last_seen(function.values.size());
    const auto note = [&](BlockId block, ValueId value, tac::Range range) {
        if (function.values[value].type != function.integer || last_seen[value] == block || range.empty()) return;
        last_seen[value] = block;
        found[block].emplace_back(value, range);
    };
    const auto note_operands = [&](BlockId block, const auto& reader) {
        if (found[block].empty()) {
            for (const ssa::Phi& phi : function[block].phis) note(block, phi.result, walk[phi.result]);
        }
        for_each_used_value(reader, [&](ValueId value) { note(block, value, walk[value]); });
    };
    walk.visit({.instruction =
                    [&](BlockId block, std::size_t index) {
                        const tac::Instruction& instruction = function[block].instructions[index];
                        note_operands(block, instruction);
                        if (instruction.result) note(block, instruction.result, walk.result_of(instruction));
                    },
                .terminator = [&](BlockId block) { note_operands(block, function[block].terminator); }});
    return found;
}

}  // namespace

View ranges(Subject& subject) {
    const auto& module = get<ssa::Module>(subject.ir.module);
    ssa::Ranges all(module);
    View view;
    for (const Code& code : subject.functions) {
        const IdVector<BlockId, RangesOfBlock> found = find_ranges(module.functions[code.id], all[code.id]);
        Table table{"ranges", {"block", "value", "least", "greatest"}};
        for (const BlockId block : code.order) {
            for (const auto& [value, range] : found[block])
                table.rows.push_back({code.labels[block], code.values[value], range.low, range.high});
        }
        FunctionView& function = view.functions.emplace_back(code.start_view());
        function.tables.push_back(std::move(table));
        if (!subject.options.drawn) continue;
        function.drawing = code.draw([&](BlockId block, std::vector<std::string>& lines) {
            for (const auto& [value, range] : found[block]) {
                const bool says_something = range != tac::Range::all(module.machine.word_bits);
                if (says_something)
                    lines.push_back(fmt::format("{} <= {} <= {}", range.low, code.values[value], range.high));
            }
        });
    }
    return view;
}

}  // namespace cminus::show
