// One libFuzzer target for every parser; the variable CMINUS_PARSER says which. The sanitizers watch for harm, and each
// case also checks that whatever its parser accepts is sound. An exception that escapes is a failure.
#include <cstdint>
#include <cstdlib>
#include <map>
#include <stdexcept>
#include <string>

#include "driver/compile.hpp"
#include "driver/diagnostics.hpp"
#include "driver/profiles.hpp"
#include "ir/json/json.hpp"
#include "support/options.hpp"
#include "support/text.hpp"
#include "tm/console/console.hpp"
#include "tm/loader.hpp"
#include "tm/run.hpp"
#include "tm/writer.hpp"
#include "tools/grade/settings.hpp"

namespace cminus {
namespace {

void require(bool condition, const char* complaint) {
    if (!condition) throw std::logic_error(complaint);
}

/// The text's length picks the language and the level, so that the seeds are ordinary files.
void fuzz_source(const std::string& bytes) {
    static const Pipeline levels[] = {make_pipeline("O0"), make_pipeline("O0"), make_pipeline("O2")};
    CompileOptions options{.verify_each = true};
    if (const std::size_t choice = bytes.size() % (2 * language_names.size()); choice < language_names.size()) {
        options.language.language = static_cast<Language>(choice);
    }
    const Compilation compilation = compile({"fuzz.cm", decode_text(bytes)}, levels[bytes.size() % 3], options);
    const std::string messages = diagnostics_as_text(compilation.front_end, true);
    require(compilation.succeeded() || !messages.empty(), "a program was refused in silence");
    diagnostics_as_json(compilation.front_end);
}

void fuzz_ir(const std::string& bytes) {
    Compilation compilation = start_compilation({"fuzz.tac", decode_text(bytes)}, {});
    diagnostics_as_text(compilation.front_end, false);
    if (!compilation.succeeded() || compilation.ir.kind() == IrKind::source || compilation.ir.target()) return;
    for (const std::string& dump : {to_text(print(compilation.ir)), json::write(compilation.ir)}) {
        require(start_compilation({"dump", dump}, {}).succeeded(), "a dump does not read back");
    }
    const Pipeline pipeline = make_pipeline(bytes.size() % 2 == 0 ? "O0" : "O2", "", compilation.ir.kind());
    run_passes(compilation, pipeline, {.verify_each = true});
}

/// Machine code, as text or as JSON.
void fuzz_mir(const std::string& bytes) {
    const Compilation compilation = start_compilation({"fuzz.mir", decode_text(bytes)}, {});
    diagnostics_as_text(compilation.front_end, false);
    if (!compilation.succeeded() || compilation.ir.kind() != IrKind::mir) return;
    const std::string code = to_text(print(compilation.ir));
    for (const std::string& dump : {json::write_mir_text(compilation.ir), json::write(compilation.ir)}) {
        const Compilation again = start_compilation({"dump", dump}, {});
        require(again.succeeded() && to_text(print(again.ir)) == code, "machine code does not read back");
    }
}

/// Running is refused where a file wants more memory than this, or a C function that is not allowed.
template <class Run>
void with_host(const std::string& input, tm::Engine engine, Run run) {
    const tm::RunOptions options{{.max_steps = 2000, .data_words = 1 << 12}, 0, engine};
    runtime::Host host(options, input);
    try {
        run(host, options);
    } catch (const UsageError&) {
        return;
    } catch (const InputError&) {
        return;
    }
}

void fuzz_tm(const std::string& bytes) {
    const tm::Loaded loaded = tm::load(bytes, 1 << 12);
    tm::describe(loaded.errors, "fuzz.tm");
    if (!loaded.errors.empty()) return;
    const tm::Loaded again = tm::load(tm::write(loaded.program));
    require(again.errors.empty() && again.program.code == loaded.program.code, "written code does not load back");
    for (const tm::Engine engine : tm::available_engines()) {
        with_host("3 -7 x 2.5", engine, [&](runtime::Host& host, const tm::RunOptions& options) {
            const runtime::Outcome outcome = tm::run(loaded.program, host, options);
            if (outcome.fault) tm::describe(*outcome.fault, "fuzz.tm");
        });
    }
}

/// The commands come first, then a form feed, then the program.
void fuzz_console(const std::string& bytes) {
    const std::size_t split = std::min(bytes.find('\f'), bytes.size());
    const tm::Loaded loaded = tm::load(bytes.substr(std::min(split + 1, bytes.size())), 1 << 12);
    if (!loaded.errors.empty()) return;
    with_host(bytes.substr(0, split), tm::Engine::reference, [&](runtime::Host& host, const tm::RunOptions& options) {
        tm::run_console(loaded.program, host, options);
    });
}

/// The profile comes first, then a form feed, then the program that it is used on.
void fuzz_profile(const std::string& bytes) {
    const std::size_t split = std::min(bytes.find('\f'), bytes.size());
    Profiling profiling;
    try {
        profiling.to_use.push_back({"fuzz.profile", profile::read(decode_text(bytes.substr(0, split)))});
    } catch (const Refusal&) {
        return;
    }
    const profile::Profile& accepted = profiling.to_use.front().profile;
    require(profile::read(profile::write(accepted)) == accepted, "a written profile does not read back");
    Pipeline pipeline = make_pipeline("O2");
    add_profile_steps(pipeline, &profiling);
    compile({"fuzz.cm", decode_text(bytes.substr(std::min(split + 1, bytes.size())))}, pipeline,
            {.profiling = &profiling, .verify_each = true});
}

void fuzz_settings([[maybe_unused]] const std::string& bytes) {
#ifdef CMINUS_HAS_GRADER
    try {
        grade::parse_settings(bytes, "grade.toml");
    } catch (const InputError& refusal) {
        require(std::string_view(refusal.what()).starts_with("grade.toml:"), "a refusal does not name its place");
    }
#else
    require(false, "the grader was not built");
#endif
}

using Case = void (*)(const std::string&);

Case chosen_case() {
    const std::map<std::string, Case> cases{
        {"source", fuzz_source},   {"ir", fuzz_ir},           {"mir", fuzz_mir},          {"tm", fuzz_tm},
        {"console", fuzz_console}, {"profile", fuzz_profile}, {"settings", fuzz_settings}};
    const char* name = std::getenv("CMINUS_PARSER");
    require(name != nullptr && cases.contains(name), "set CMINUS_PARSER to one of the parsers in tests/fuzz/run");
    return cases.at(name);
}

}  // namespace
}  // namespace cminus

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const cminus::Case chosen = cminus::chosen_case();
    chosen({data, data + size});
    return 0;
}
