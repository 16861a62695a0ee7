// The lines, names and values of one function in LLVM's text. Which instructions to write is up to `emit-llvm`.
//
// A value that is assigned once is a register, and any other lives in memory until LLVM's `mem2reg`.
#pragma once

#include <fmt/format.h>

#include <map>
#include <set>

#include "ir/analysis/graph.hpp"
#include "ir/tac/names.hpp"
#include "passes/targets/llvm/debug_lines.hpp"
#include "passes/targets/llvm/spelling.hpp"

namespace cminus::llvm {

/// What all the functions of the file share.
struct LlvmFile {
    Listing listing;
    std::map<std::string, std::string> types;  ///< Of the functions that are called by their symbols.
    std::set<std::string> declarations;
    std::optional<DebugLines> debug;

    /// Two callers may believe different things of one C function.
    std::string callee(const hosted::CSignature& signature) {
        const std::string type = function_type(signature), symbol = '@' + signature.symbol;
        const auto [known, is_new] = types.try_emplace(signature.symbol, type);
        if (is_new) declarations.insert("declare " + std::string(type).insert(type.find('('), symbol));
        return known->second == type ? symbol : fmt::format("bitcast ({}* {} to {}*)", known->second, symbol, type);
    }
};

class FunctionText {
protected:
    FunctionText(LlvmFile& file, const UnitSpelling& spelling, const tac::Function& function);

    /// A name like this one that the function does not have yet.
    std::string claim(const std::string& name);
    void place(const std::string& label) { file_.listing.add(label + ':'); }

    template <class... Parts>
    void emit(fmt::format_string<Parts...> format, Parts&&... parts) {
        const std::string location = has_lines_ ? file_.debug->at(line_) : "";
        file_.listing.add("  " + fmt::format(format, std::forward<Parts>(parts)...) + location, line_);
    }

    /// Gives the instruction a new register, named after the result at hand.
    Typed compute(std::string type, const std::string& instruction);

    /// For the slots, and the values that are assigned more than once. It must come before any `use` or `assign`.
    void allocate_memory(const Graph& graph);
    std::string type_of(ValueId value) const { return spelling_.type_name(function_.values[value].type); }
    Typed use(const tac::Operand& operand);
    void assign(ValueId value, const Typed& given);
    Typed converted(const Typed& from, const std::string& to);

    LlvmFile& file_;
    const UnitSpelling& spelling_;
    const tac::Function& function_;
    IdVector<BlockId, std::string> labels_;
    bool has_lines_ = false;

    // Where the walk is.
    std::uint32_t line_ = 0;
    ValueId result_;

private:
    bool is_in_memory(ValueId value) const { return assignments_[value] > 1; }

    tac::NameSpace names_;  ///< Labels and registers share one.
    IdVector<SlotId, std::string> slots_;
    IdVector<ValueId, int> assignments_;
    IdVector<ValueId, std::string> values_;  ///< The value, or its address if it is in memory.
};

}  // namespace cminus::llvm
