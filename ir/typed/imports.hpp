// How the interpreter of `typed` calls a function that the program imports.
#pragma once

#include <span>

#include "ir/typed/memory.hpp"
#include "runtime/host.hpp"

namespace cminus::typed {

struct Surroundings {
    const Declarations& module;
    runtime::Host& host;
    Memory& memory;
};

/// An array among the arguments is a packed `ArrayReference`. Throws `runtime::Fault`, without a line.
Word call_import(Surroundings around, ImportId callee, std::span<const Word> arguments, std::span<const TypeId> types);

}  // namespace cminus::typed
