#include "passes/targets/hosted/c_library.hpp"

#include <fmt/format.h>

#include <map>

#include "ir/diagnostics.hpp"
#include "runtime/variadic.hpp"

namespace cminus::hosted {
namespace {

CType c_type(runtime::Scalar scalar, runtime::Machine machine) {
    switch (scalar) {
        case runtime::Scalar::integer: return machine.word_bits == 64 ? CType::int64 : CType::int32;
        case runtime::Scalar::boolean: return CType::boolean;
        case runtime::Scalar::character: return CType::character;
        case runtime::Scalar::real: return machine.real_bits == 64 ? CType::float64 : CType::float32;
        case runtime::Scalar::string: break;
    }
    return CType::pointer;
}

/// After the `...`, C widens what is narrow.
CType promoted(CType type) {
    if (type == CType::float32) return CType::float64;
    return type == CType::boolean ? CType::int32 : type;
}

}  // namespace

CSignature as_declared(const runtime::Import& declaration, runtime::Machine machine) {
    CSignature signature{.symbol = declaration.name, .is_known = declaration.library != runtime::Library::c};
    if (declaration.result) signature.result = c_type(*declaration.result, machine);
    const std::optional<std::size_t> fixed = runtime::parameters_before_dots(declaration);
    for (std::size_t i = 0; i < declaration.parameters.size(); ++i) {
        const runtime::Import::Parameter& parameter = declaration.parameters[i];
        const CType type = parameter.array ? CType::pointer : c_type(parameter.scalar, machine);
        signature.parameters.push_back(fixed && i >= *fixed ? promoted(type) : type);
    }
    signature.dots = fixed;
    return signature;
}

std::optional<CSignature> true_signature(std::string_view name) {
    using enum CType;
    static const std::map<std::string_view, CSignature> table{
        {"puts", {"puts", int32, {pointer}}},
        {"putchar", {"putchar", int32, {int32}}},
        {"getchar", {"getchar", int32, {}}},
        {"strlen", {"strlen", int64, {pointer}}},
        {"strcmp", {"strcmp", int32, {pointer, pointer}}},
        {"strncmp", {"strncmp", int32, {pointer, pointer, int64}}},
        {"atoi", {"atoi", int32, {pointer}}},
        {"atol", {"atol", int64, {pointer}}},
        {"abs", {"abs", int32, {int32}}},
        {"labs", {"labs", int64, {int64}}},
        {"toupper", {"toupper", int32, {int32}}},
        {"tolower", {"tolower", int32, {int32}}},
        {"rand", {"rand", int32, {}}},
        {"srand", {"srand", {}, {int32}}},
        // C's would take any answer but 0 for yes, crash on some arguments, or not tell of lost output.
        {"isalpha", {"cminus.isalpha", int64, {int64}}},
        {"isdigit", {"cminus.isdigit", int64, {int64}}},
        {"isspace", {"cminus.isspace", int64, {int64}}},
        {"time", {"cminus.time", int64, {}}},
        {"exit", {"cminus.finish", {}, {int64}}},

        {"dprintf", {"dprintf", int32, {int32, pointer}, 2}},
        {"exit.c", {"exit", {}, {int32}}},
        {"fclose", {"fclose", int32, {pointer}}},
        {"fflush", {"fflush", int32, {pointer}}},
        {"fopen", {"fopen", pointer, {pointer, pointer}}},
        {"fprintf", {"fprintf", int32, {pointer, pointer}, 2}},
        {"getchar_unlocked", {"getchar_unlocked", int32, {}}},
        {"gettimeofday", {"gettimeofday", int32, {pointer, pointer}}},
        {"malloc", {"malloc", pointer, {int64}}},
        {"memcpy", {"memcpy", pointer, {pointer, pointer, int64}}},
        {"memset", {"memset", pointer, {pointer, int32, int64}}},
        {"printf", {"printf", int32, {pointer}, 1}},
        {"putchar_unlocked", {"putchar_unlocked", int32, {int32}}},
        {"scanf", {"scanf", int32, {pointer}, 1}},
        {"strspn", {"strspn", int64, {pointer, pointer}}},
        {"strtod", {"strtod", float64, {pointer, pointer}}},
        {"strtof", {"strtof", float32, {pointer, pointer}}},
    };
    const auto found = table.find(name);
    return found == table.end() ? std::nullopt : std::optional(found->second);
}

CSignature in_run_time(const runtime::Import& declaration) {
    const auto type_of = [](runtime::Scalar scalar) {
        return scalar == runtime::Scalar::real ? CType::float64 : CType::int64;
    };
    CSignature signature{declaration.name};
    if (declaration.result) signature.result = type_of(*declaration.result);
    for (const runtime::Import::Parameter& parameter : declaration.parameters)
        signature.parameters.push_back(type_of(parameter.scalar));
    return signature;
}

void check_arrays(const runtime::Import& declaration, Position position) {
    for (const runtime::Import::Parameter& parameter : declaration.parameters) {
        const bool is_byte =
            parameter.scalar == runtime::Scalar::boolean || parameter.scalar == runtime::Scalar::character;
        if (!parameter.array || !is_byte) continue;
        throw Refusal{position, fmt::format("'{}' cannot share an array of {} with C on this target: an element is a "
                                            "word here and a byte there",
                                            declaration.name,
                                            parameter.scalar == runtime::Scalar::boolean ? "booleans" : "characters")};
    }
}

}  // namespace cminus::hosted
