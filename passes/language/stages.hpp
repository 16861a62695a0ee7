// The work of the first four passes, apart from the pass manager, so that language detection can try a text out.
#pragma once

#include "ir/ast/ast.hpp"
#include "ir/tokens/tokens.hpp"
#include "ir/typed/typed.hpp"
#include "passes/language/rules.hpp"

namespace cminus::front {

tokens::Module scan_text(const Source& source, const Dialect& dialect);
ast::Parsed parse_tokens(tokens::Module tokens, const Dialect& dialect);
ast::Module resolve_names(ast::Parsed parsed, const Dialect& dialect);
typed::Module check_types(const ast::Module& module, const Dialect& dialect);

}  // namespace cminus::front
