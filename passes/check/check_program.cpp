// Refuses what is correct and still cannot run: a file without `main`, and more data than a machine holds. `--check`
// stops before this pass.

#include <fmt/format.h>

#include <string_view>

#include "ir/typed/typed.hpp"
#include "passes/language/front_end.hpp"
#include "passes/pass.hpp"
#include "support/suggest.hpp"
#include "support/text.hpp"

namespace cminus {
namespace {

std::vector<Note> misspelt_main(const typed::Module& module) {
    constexpr std::string_view main = "main";
    for (const typed::Function& function : module.functions) {
        if (function.name.size() == main.size() && closest(function.name, {&main, 1})) {
            return {{function.position, "did you mean to call this one 'main'?"}};
        }
    }
    return {};
}

/// No array could be passed for such a parameter, and a narrow word may not hold the distance between its rows.
void check_parameter(const typed::Module& module, const typed::Variable& parameter, Diagnostics& diagnostics) {
    if (!is_array(parameter.type) || module.machine.word_bits == 64) return;
    if (module.types.words(module.types.element(parameter.type)) <= runtime::max_data_words) return;
    diagnostics.error(parameter.position, fmt::format("'{}' is too large: each of its rows may take {} words of memory",
                                                      printable(parameter.name), runtime::max_data_words));
}

}  // namespace

void check_program(const typed::Module& module, Context& context) {
    constexpr Word max_global_words = runtime::max_data_words / 8 * 7;
    constexpr Word max_frame_words = runtime::max_data_words / 16;

    Diagnostics& diagnostics = context.front_end.diagnostics;
    Word used = 0;
    const auto count = [&](typed::VariableId id, Word limit, std::string_view group) {
        const bool fitted = used <= limit;
        used += module.types.words(module[id].type);
        if (!fitted || used <= limit) return;
        diagnostics.error(module[id].position, fmt::format("'{}' is too large: {} may take {} words of memory in all",
                                                           printable(module[id].name), group, limit));
    };
    for (const typed::Global& global : module.globals) count(global.variable, max_global_words, "the globals");
    for (const typed::Function& function : module.functions) {
        for (const typed::VariableId id : function.parameters) check_parameter(module, module[id], diagnostics);
        used = 0;
        for (const typed::VariableId local : function.locals) count(local, max_frame_words, "a function's locals");
    }
    if (!module.entry && context.output.is_whole_program)
        diagnostics.error({1, 1}, "the program has no function 'main'", misspelt_main(module));
    if (diagnostics.has_errors()) diagnostics.halt();
}

}  // namespace cminus
