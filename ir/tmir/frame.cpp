#include "ir/tmir/frame.hpp"

#include <algorithm>
#include <set>

#include "ir/tmir/target.hpp"

namespace cminus::tmir {
namespace {

using Role = tm::FrameSlot::Role;

IdVector<SlotId, Role> find_roles(const FunctionData& function) {
    IdVector<SlotId, Role> roles(function.slots.size(), Role::temporary);
    const auto give_to_home = [&](ValueId value, Role role) {
        // A slot that several values share is named after none of them.
        const SlotId home = value ? function.values[value].home : SlotId{};
        if (home && function.slots[home].name == function.values[value].name) roles[home] = role;
    };

    // The optimiser forgets which values the source's variables became, but they keep their names.
    std::set<std::string_view> names_without_places;
    for (const Variable& variable : function.variables) {
        if (variable.slot) roles[variable.slot] = Role::local;
        give_to_home(variable.value, Role::local);
        if (!variable.slot && !variable.value) names_without_places.insert(variable.name);
    }
    for (const SlotId slot : function.slots.ids()) {
        if (function.slots[slot].words > 1 || names_without_places.contains(function.slots[slot].name))
            roles[slot] = Role::local;
    }

    for (const Register parameter : function.parameters) give_to_home(parameter.value, Role::parameter);
    for (const ValueId parameter : function.memory_parameters) give_to_home(parameter, Role::parameter);
    give_to_home(function.link.value, Role::return_address);
    return roles;
}

}  // namespace

tm::FrameLayout describe_frame(const ModuleData& module, const FunctionData& function) {
    tm::FrameLayout frame{.on_stack = function.stacked};
    if (has_book_layout(module) && function.link) frame.slots.push_back({Role::old_frame_pointer, "fp"});
    const IdVector<SlotId, Role> roles = find_roles(function);
    for (const SlotId id : function.slots.ids()) {
        const Slot& slot = function.slots[id];
        if (slot.words > 0) frame.slots.push_back({roles[id], slot.name, *slot.offset, slot.words});
    }
    std::ranges::stable_sort(frame.slots, {}, &tm::FrameSlot::offset);
    if (module.convention->slots_go_down) std::ranges::reverse(frame.slots);
    return frame;
}

}  // namespace cminus::tmir
