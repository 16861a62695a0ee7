// Finds the remainders that are only compared with constants, as in `n % 2 == 0`.
//
// By a power of two, such a remainder need not be computed. It is 0 if the dividend's low bits are, and a positive `c`
// if those are `c` and the dividend is not negative. So a mask gives a value that passes the same tests.
#pragma once

#include "ir/tac/tac.hpp"

namespace cminus::native {

class TestedRemainders {
public:
    explicit TestedRemainders(const tac::Function& function);

    /// The bits of the dividend that can stand in for `result = dividend % divisor`, if there are such.
    std::optional<Word> mask_for(ValueId result, Word divisor) const;

private:
    struct Uses {
        bool against_zero = false, against_positive = false, otherwise = false;
    };

    int word_bits_;
    IdVector<ValueId, Uses> uses_;
};

}  // namespace cminus::native
