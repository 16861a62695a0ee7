// Random programs for testing compilers. One seed gives one program, with several inputs to run it on.
//
// The generator aims at programs that are short-running and fully specified, but does not prove them so: that would
// rule out the near misses that catch optimisers. Whoever uses a program runs it under the sanitizer first.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "passes/language/front_end.hpp"

namespace cminus::fuzz {

struct GeneratorOptions {
    Language language = Language::louden;
    Bounds bounds = Bounds::both;  ///< Subscripts stray only where they are checked.
    /// Only what the course's definition specifies: no extensions, faults or unset variables, nothing that depends on
    /// the order of evaluation, and none of the corners that only our manual settles.
    bool by_the_book = false;
    bool overflow = true;              ///< If not, no operation overflows, nor does a comparison done by subtracting.
    std::vector<std::string> without;  ///< Names of features.
};

struct Generated {
    std::string source;
    std::string c;  ///< The same program for `gcc -fwrapv`. On a fault it names the kind and line on stderr.
    std::vector<std::string> inputs;
};

Generated generate(std::uint64_t seed, const GeneratorOptions& options);

}  // namespace cminus::fuzz
