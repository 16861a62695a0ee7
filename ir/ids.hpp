// The indices that `tac`, `ssa` and `mir` share.
#pragma once

#include "support/id.hpp"

namespace cminus {

using BlockId = Id<struct BlockTag>;
using ValueId = Id<struct ValueTag>;
using SlotId = Id<struct SlotTag>;
using GlobalId = Id<struct GlobalTag>;
using StringId = Id<struct StringTag>;
using FunctionId = Id<struct FunctionTag>;
using ImportId = Id<struct ImportTag>;

}  // namespace cminus
