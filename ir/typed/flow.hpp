// Which statements can run to their end, judged by their shape and by constant conditions alone.
#pragma once

#include "ir/typed/typed.hpp"

namespace cminus::typed {

class Flow {
public:
    explicit Flow(const Module& module);

    /// False if every way through the statement returns, exits or loops for ever.
    bool completes(StatementId id) const { return completes_[id]; }

private:
    void analyse(const Module& module, StatementId id);

    IdVector<StatementId, bool> completes_;
};

}  // namespace cminus::typed
