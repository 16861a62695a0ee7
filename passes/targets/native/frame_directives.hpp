// The call-frame information from which a debugger finds a function's caller: how far the stack pointer has moved, and
// where the saved registers are. A directive holds from its place in the text on, whichever way control goes.
#pragma once

#include <string>
#include <vector>

#include "ir/mir/mir.hpp"

namespace cminus::native {

/// Ask in the order of the text.
class FrameDirectives {
public:
    FrameDirectives(const Target& target, const mir::Framed::Function& function);

    std::vector<std::string> at_start_of(BlockId block);
    std::vector<std::string> after(const mir::Operation& operation);

private:
    std::vector<std::string> become(bool pushed);
    std::string describe_save(int number, Word offset) const;
    Word depth(bool pushed) const;

    const Target& target_;
    const mir::NativeFunction& function_;
    IdVector<BlockId, bool> starts_pushed_;
    bool is_pushed_ = false;
};

}  // namespace cminus::native
