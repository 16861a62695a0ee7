// A lowering that promises a language without `for`. It compiles only if it has a case for that form.
#include "ir/typed/rebuild.hpp"

namespace cminus::typed {

WithoutFor lower(WithoutJumps module) {
#ifdef FORGET_THE_CASE
    return rebuild<WithoutFor>(std::move(module));
#else
    return rebuild<WithoutFor>(std::move(module), [](const For&, Builder<WithoutFor>) { return Block{}; });
#endif
}

}  // namespace cminus::typed
