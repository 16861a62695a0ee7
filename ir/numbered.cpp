#include "ir/numbered.hpp"

#include "ir/tac/names.hpp"

namespace cminus {
namespace {

/// A name that starts with a dot is the compiler's own, and is never repeated.
template <class Items>
void number_repeats(Items& items) {
    tac::NameSpace names;
    for (auto& item : items) {
        if (!item.name.starts_with('.')) item.name = names.claim(item.name);
    }
}

}  // namespace

AnyIr with_repeats_numbered(AnyIr ir) {
    match(
        ir.module, [](OneOf<tac::Module, ssa::Module> auto& module) { number_repeats(module.functions); },
        [](mir::AnyModule auto& module) {
            number_repeats(module.functions);
            number_repeats(module.globals);
        },
        [](auto&) {});
    return ir;
}

}  // namespace cminus
