// The pass manager. It alone runs, times and verifies passes; whatever else happens between them is an observer's work.
// Compilations share nothing, so threads may run them at once.
//
//     const Compilation result = compile({"gcd.cm", text}, make_pipeline("O2"), {.verify_each = true});
//     if (result.succeeded()) tm::run(result.program(), host, run_options);
#pragma once

#include <chrono>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "driver/pipeline.hpp"
#include "driver/runner.hpp"
#include "ir/any.hpp"
#include "passes/language/front_end.hpp"
#include "tm/cpu.hpp"

namespace cminus {

using Seconds = std::chrono::duration<double>;

struct PassResult {
    const Step& step;
    const AnyIr& ir;
    Changed changed;
    const std::vector<Remark>& remarks;
    Seconds time;
    const std::vector<Phase>& phases;
    const Counters& counters;
};

/// The memories that optimised code should fit in.
struct Room {
    Word code_words = tm::book_words;
    Word data_words = tm::book_words;
};

struct CompileOptions {
    LanguageOptions language;
    Room room;
    OutputOptions output;
    const Profiling* profiling = nullptr;  ///< For the passes that make and use profiles.
    bool verify_each = false;
    bool remarks = false;  ///< Whether passes make any.
    bool phases = false;   ///< Whether they show their phases.
    /// Runs an `exec:` step. The driver starts no programs itself, so without this it refuses one.
    std::function<Changed(const Step&, AnyIr&, Remarks&)> run_external;
    /// Called before every pass, even in an attempt that is not kept, so that a crash can be blamed on it.
    std::function<void(const Step&)> announce;

    /// Observers of the attempt that is kept. `after` is not called for a pass that halts the compilation.
    std::function<void(const Step&, const AnyIr&)> before;
    std::function<void(const PassResult&)> after;
};

struct Compilation {
    FrontEnd front_end;
    AnyIr ir;
    Budget budget;
    std::string verdict;  ///< On fitting. It becomes a remark of the last pass.
    /// Who last wrote its machine code, if that was not the compiler. The later passes are then verified, since the
    /// verifier cannot know all that they rely on.
    std::string author;

    bool succeeded() const { return !front_end.diagnostics.has_errors(); }
    /// Once a whole pipeline has succeeded.
    const tm::Program& program() const { return get<tm::Program>(ir.module); }
};

/// A pass threw, left invalid IR or changed the program's behaviour. It is never the program's fault.
struct PassFailure : std::runtime_error {
    PassFailure(const Step& step, const std::string& complaint)
        : std::runtime_error("pass '" + step.label() + "' " + complaint), external(!step.pass) {}
    /// The failure of a pass on machine code that another has written.
    PassFailure(const std::string& author, const PassFailure& later)
        : std::runtime_error(author + " gave machine code that cannot be finished: " + later.what()), external(true) {}

    bool external;  ///< Whether it is an `exec:` pass.
};

/// Where a compilation starts: at the source, or at the `tac`, `ssa` or `mir` that the text holds.
Compilation start_compilation(Source source, const LanguageOptions& options);

/// The steps may be any part of a pipeline that starts at the compilation's IR. It stops early if a pass finds errors.
/// Throws `PassFailure`, `FileError` for an `exec:` program that cannot be started, and whatever an observer throws.
void run_passes(Compilation& compilation, std::span<const Step> steps, const CompileOptions& options);

/// Both of the above, within the size budget (driver/fitting.hpp). The text has been through `decode_text`.
Compilation compile(Source source, const Pipeline& pipeline, const CompileOptions& options = {});

}  // namespace cminus
