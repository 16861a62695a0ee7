// Finds the expressions whose meaning may depend on the order in which their operands are evaluated, such as
// `input() - input()` or `g + set_g()`. We go from the left, but a course's definition seldom says so.
#pragma once

#include <cstddef>

#include "ir/typed/typed.hpp"

namespace cminus::fuzz {

/// It errs on the safe side: any two elements of arrays that functions share may be the same one.
std::size_t count_order_dependences(const typed::Mixed& module);

}  // namespace cminus::fuzz
