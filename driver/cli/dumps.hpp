// Shows the IR between passes: whole or as diffs, on standard output or in numbered files.
#pragma once

#include <set>
#include <span>
#include <string>

#include "driver/cli/invocation.hpp"
#include "driver/compile.hpp"
#include "driver/fates.hpp"
#include "driver/selection.hpp"

namespace cminus {

/// The banner, if there is one, goes where it leaves the result valid input. An empty `function` stands for all.
std::string render(const AnyIr& ir, OutputFormat format, std::string_view function, std::string_view banner = "");

class Dumper {
public:
    Dumper(const Invocation& asked, std::span<const Step> steps);

    void before(const Step& step, const AnyIr& ir);
    void after(const PassResult& result);
    /// Complains if `--dump-function` named a function that no dump had.
    void finish(const FunctionFates& fates) const;

private:
    void dump(const Step& step, std::string_view moment, const AnyIr& ir);
    void emit(const Step& step, std::string_view moment, std::string_view extension, const std::string& text) const;
    void dump_phases(const PassResult& result) const;
    std::string text_of(const AnyIr& ir);

    const Invocation& asked_;
    const DumpOptions& options_;
    std::span<const Step> steps_;
    Selection before_, after_;
    std::string previous_text_;
    std::set<std::string> functions_seen_;
};

}  // namespace cminus
