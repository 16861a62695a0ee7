// Which statements can run to their end, judged by their shape and by constant conditions alone.
#pragma once

#include "ir/typed/typed.hpp"

namespace cminus::typed {

class Flow {
public:
    explicit Flow(const Module& module);

    /// False if every way through the statement returns, exits, jumps or loops for ever.
    bool completes(StatementId id) const { return completes_[id]; }

private:
    /// The jumps in a statement that are about a loop around it.
    struct Jumps {
        bool breaks = false, continues = false;
    };
    Jumps analyse(const Module& module, StatementId id);

    IdVector<StatementId, bool> completes_;
};

}  // namespace cminus::typed
