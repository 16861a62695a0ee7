// What one quick walk over a text's lexemes shows of its language.
#pragma once

#include "passes/language/front_end.hpp"

namespace cminus::front {

/// Functions that one language provides, and that a program in another would have to define.
struct Calls {
    int calls = 0;
    bool defined = false;
    bool needed() const { return calls > 0 && !defined; }
};

struct Clues {
    bool empty = true;
    bool c_types = false;          ///< `int x`, `void f`
    bool colon_types = false;      ///< `x: integer`
    bool guelph_only = false;      ///< `~`, a prototype, `bool x`
    bool truth_words = false;      ///< `true` or `false`, which other languages may use as names
    bool guelph_standard = false;  ///< What `guelph` has and `louden` only tolerates
    bool michigan_types = false;   ///< `float x`, `char c`
    bool floats = false;           ///< `float x`, `1.5`, `.5`, or a function that only `cminusf` provides
    bool constants = false;        ///< `const int`
    bool statement_first = false;  ///< It starts as a TINY program does.
    Calls input_output, read_write, sysy_library;
};

Clues survey(const Source& source);

/// For a text with `colon_types`: whether it has a word, a number or a symbol that is in `bminor` and not in `cminor`.
bool has_bminor_lexeme(const Source& source);

/// For trying a text out.
FrontEnd silent_front_end(Language language);

}  // namespace cminus::front
