#include "passes/targets/hosted/calls_into_c.hpp"

#include <algorithm>

#include "passes/targets/hosted/c_library.hpp"

namespace cminus::hosted {

ValueId CallWriter::emit(ValueId result, tac::Operation operation) {
    code.push_back({result, std::move(operation), position});
    return result;
}

ValueId CallWriter::call(ValueId result, const CSignature& callee, std::vector<tac::Operand> arguments) {
    const ImportId import(std::ranges::find(unit_.imports, callee) - unit_.imports.begin());
    if (!unit_.imports.contains(import)) {
        unit_.imports.add(callee);
        unit_.code.imports.push_back({callee.symbol});
    }
    return emit(result, tac::CallImport{import, std::move(arguments)});
}

ValueId CallWriter::call_runtime(ValueId result, std::optional<runtime::Scalar> gives, std::string_view name,
                                 std::vector<tac::Operand> arguments) {
    runtime::Import declaration{std::string(runtime_prefix).append(name), gives};
    for (const tac::Operand& argument : arguments) {
        const bool is_float = tac::is_real(function_.type_of(argument));
        declaration.parameters.push_back({is_float ? runtime::Scalar::real : runtime::Scalar::integer});
    }
    return call(result, in_run_time(declaration), std::move(arguments));
}

tac::Operand CallWriter::as_c_string(const tac::Operand& string) {
    if (is<StringId>(string) && get<StringId>(string).index != 0) return string;
    return call_runtime(temporary(), runtime::Scalar::integer, "to_c_string", {string});
}

}  // namespace cminus::hosted
