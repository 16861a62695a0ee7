// How the interpreter of `typed` reads and writes a value of each type.
#pragma once

#include <string_view>

#include "ir/typed/typed.hpp"
#include "runtime/host.hpp"

namespace cminus::typed {

inline Word read_value(runtime::Host& host, const Declarations& module, TypeId type) {
    if (type == real_type) return host.read_real(module.machine.real_bits);
    return type == character_type ? host.read_character() : host.read_integer(module.machine.word_bits);
}

inline void write_value(runtime::Host& host, const Declarations& module, TypeId type, Word value) {
    switch (module.types.scalar(type)) {
        case runtime::Scalar::integer: return host.write_integer(value);
        case runtime::Scalar::character: return host.write_character(value);
        case runtime::Scalar::real: return host.write_real(value, module.machine.real_bits);
        case runtime::Scalar::string: return host.write_string(value);
        case runtime::Scalar::boolean:
            for (const char c : std::string_view(value ? "true" : "false")) host.write_character(c);
    }
}

}  // namespace cminus::typed
