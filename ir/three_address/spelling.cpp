#include "ir/three_address/spelling.hpp"

#include <boost/mp11/algorithm.hpp>

namespace cminus::tac {

int format_version(const Declarations& module) {
    if (!module.exports.empty()) return 2;
    Word largest = 0;
    for (const Global& global : module.globals) {
        if (!global.initial.is_dense()) return 2;
        // One that is too large for every version is left to the verifier.
        if (global.words <= runtime::max_data_words) largest = std::max(largest, global.words);
    }
    return runtime::oldest_format_version(module.machine, module.imports, largest);
}

std::string_view mnemonic(const Operation& operation) {
    using Text = std::string_view;
    return match(
        operation, [](const Copy&) -> Text { return "copy"; }, [](const Binary& node) { return spell(node.op); },
        [](const Compare& node) { return spell(node.relation); }, [](const Convert&) -> Text { return "convert"; },
        [](const Load&) -> Text { return "load"; }, [](const Store&) -> Text { return "store"; },
        [](const CheckLower&) -> Text { return "check_lower"; },
        [](const CheckUpper&) -> Text { return "check_upper"; }, [](const Call&) -> Text { return "call"; },
        [](const CallImport&) -> Text { return "call_import"; }, [](const Read&) -> Text { return "read"; },
        [](const Write&) -> Text { return "write"; }, [](const ArgumentCount&) -> Text { return "argument_count"; },
        [](const Argument&) -> Text { return "argument"; });
}

std::optional<Operation> blank_operation(std::string_view word) {
    if (const auto op = spelt<Arithmetic>(word)) return Binary{*op};
    if (const auto relation = spelt<Relation>(word)) return Compare{*relation};
    std::optional<Operation> found;
    boost::mp11::mp_for_each<Operation>([&](const Operation& blank) {
        if (mnemonic(blank) == word) found = blank;
    });
    return found;
}

}  // namespace cminus::tac
