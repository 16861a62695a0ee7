// Printing an IR and reading it back changes nothing, whatever the program and whichever passes have run.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "driver/compile.hpp"
#include "ir/json/json.hpp"
#include "tm/loader.hpp"
#include "tm/writer.hpp"
#include "tools/fuzz/generator/generate.hpp"
#include "tools/fuzz/shuffle.hpp"

namespace cminus::fuzz {
namespace {

/// Compiles a random program with a random pipeline, and shows `look` the IR after each pass that changed it.
void for_each_stage(const std::function<void(const AnyIr&)>& look) {
    const auto seed = *rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>());
    const auto language = static_cast<Language>(seed % language_names.size());
    Random random(seed);
    const auto after = [&](const PassResult& result) {
        if (result.changed == Changed::yes) look(result.ir);
    };
    const Compilation compilation =
        compile({"random", generate(seed, {language}).source}, make_pipeline(random_passes(random)),
                {.language = {language}, .after = after});
    RC_ASSERT(compilation.succeeded());
}

bool reads_back(const AnyIr& ir) { return ir.kind() == IrKind::tac || ir.kind() == IrKind::ssa; }

AnyIr read_back(const std::string& text) { return start_compilation({"dump", text}, {}).ir; }

RC_GTEST_PROP(RoundTrip, TacAndSsaThroughText, ()) {
    for_each_stage([](const AnyIr& ir) {
        if (!reads_back(ir)) return;
        const std::string text = to_text(print(ir));
        const AnyIr again = read_back(text);
        RC_ASSERT(again.kind() == ir.kind());
        RC_ASSERT(to_text(print(again)) == text);
    });
}

RC_GTEST_PROP(RoundTrip, TacAndSsaThroughJson, ()) {
    for_each_stage([](const AnyIr& ir) {
        if (!reads_back(ir)) return;
        const std::string text = json::write(ir);
        RC_ASSERT(json::write(read_back(text)) == text);
        RC_ASSERT(to_text(print(read_back(text))) == to_text(print(ir)));
    });
}

RC_GTEST_PROP(RoundTrip, MachineCode, ()) {
    for_each_stage([](const AnyIr& ir) {
        const auto* program = get_if<tm::Program>(&ir.module);
        if (!program) return;
        const tm::Loaded loaded = tm::load(tm::write(*program));
        RC_ASSERT(loaded.errors.empty());
        RC_ASSERT(loaded.program.code == program->code);
        RC_ASSERT(loaded.program.machine == program->machine);
    });
}

}  // namespace
}  // namespace cminus::fuzz
