// The reducer's edits know braces and semicolons, which TINY lacks. So a TINY program is reduced in a C-like disguise:
//
//     read x;                               read x ;
//     repeat x := x - 1 until x = 0;   <=>  while ( x == 0 ) { x = x - 1 ; }
//     if x < 1 then write x end             if ( x < 1 ) { write ( x ) ; }
//
// The disguise is never compiled, so it does not matter that such a `while` would mean something else.
#pragma once

#include <string>

#include "tools/reduce/words.hpp"

namespace cminus::reduce {

/// The words are the tokens of a valid program.
Words disguised_tiny(const Words& tokens);

/// As TINY's own text, a statement to a line.
std::string lay_out_tiny(const Words& disguised);

}  // namespace cminus::reduce
