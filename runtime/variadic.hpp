// A library does not say which of its functions are variadic, so this goes by the names of those that take a format.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "runtime/interface.hpp"

namespace cminus::runtime {

/// How many parameters come before the `...`, if the function has one.
inline std::optional<std::size_t> parameters_before_dots(const Import& import) {
    constexpr auto others = std::to_array<std::string_view>({"syslog", "warn", "warnx", "err", "errx", "error"});
    const std::string_view name = import.name;
    const bool takes_format =
        name.ends_with("printf") || name.ends_with("scanf") || std::ranges::count(others, name) > 0;
    if (!takes_format || import.parameters.empty()) return std::nullopt;
    const auto is_format = [](const Import::Parameter& parameter) {
        return parameter.scalar == Scalar::string && !parameter.array;
    };
    const auto format = std::ranges::find_if(import.parameters, is_format);
    return format == import.parameters.end() ? 1 : format - import.parameters.begin() + 1;
}

}  // namespace cminus::runtime
