// The passes recurse as deeply as a program nests, which is more than the usual stack can hold.
#pragma once

#include <functional>

namespace cminus {

/// Calls `work` with enough stack for the deepest nesting that the parsers accept, and passes on what it throws.
/// Memory is used only as the stack grows. Calls may nest, and then cost nothing.
void on_large_stack(const std::function<void()>& work);

}  // namespace cminus
