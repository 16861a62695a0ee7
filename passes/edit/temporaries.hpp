// Temporaries in a typed tree, for a lowering that needs a value twice but may evaluate it only once.
#pragma once

#include <vector>

#include "ir/typed/build.hpp"
#include "ir/typed/traverse.hpp"

namespace cminus::typed {

struct Kept {
    ExpressionId first;  ///< `t = value`, which must run first.
    ExpressionId again;  ///< `t`.
};

/// An array is not copied: the temporary stands for it, as a parameter would. Call `list_temporaries` afterwards.
template <AnyLanguage Tree>
Kept keep(Builder<Tree> build, ExpressionId value) {
    TypeId type = build.module[value].type;
    if (is_array(type)) type = build.module.types.array_of(build.module.types.element(type), 0);
    const VariableId temporary = build.variable("t", type, Storage::temporary);
    return {build.expression(Assign{build.use(temporary), value}, type), build.use(temporary)};
}

template <AnyLanguage Tree>
struct TemporaryFinder {
    const Tree& module;
    std::size_t first_new;
    std::vector<VariableId>& locals;

    void operator()(StatementId id) const { for_each_part(module[id], *this); }

    void operator()(ExpressionId id) const {
        const ExpressionId place = assigned_place(module[id]);
        const VariableId assigned = place ? module.variable_of(place) : VariableId{};
        const bool is_new = assigned && assigned.index >= first_new;
        if (is_new && module[assigned].storage == Storage::temporary) locals.push_back(assigned);
        for_each_operand(module[id], *this);
    }
};

/// Lists the temporaries that were made since the module had `old_variables` among the locals of their functions.
template <AnyLanguage Tree>
void list_temporaries(Tree& module, std::size_t old_variables) {
    if (module.variables.size() == old_variables) return;
    for (Function& function : module.functions)
        TemporaryFinder<Tree>{module, old_variables, function.locals}(function.body);
}

}  // namespace cminus::typed
