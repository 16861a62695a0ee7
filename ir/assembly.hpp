// The output for the targets other than the Tiny Machine: text for another program to finish.
#pragma once

#include "ir/listing.hpp"

namespace cminus {

/// For the GNU assembler.
struct Assembly {
    Listing listing;
};

struct LlvmText {
    Listing listing;
};

}  // namespace cminus
