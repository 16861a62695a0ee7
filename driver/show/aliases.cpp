// The regions of memory. What belongs to a function is named `function/name`.
#include <fmt/format.h>

#include "driver/show/subject.hpp"
#include "ir/analysis/memory.hpp"
#include "ir/ssa/traverse.hpp"
#include "ir/tac/names.hpp"

namespace cminus::show {
namespace {

struct Region {
    Set objects, pointers;
};

IdVector<ssa::RegionId, Region> list_regions(const ssa::Module& module, const ssa::Memory& memory) {
    const tac::ModuleNames names(module);
    IdVector<ssa::RegionId, Region> regions(memory.region_count());
    for (const GlobalId global : module.globals.ids())
        regions[memory.region(global)].objects.push_back(names.globals[global]);
    for (const FunctionId id : module.functions.ids()) {
        const ssa::Function& function = module.functions[id];
        const tac::LocalNames locals(names, function);
        for (const SlotId slot : function.slots.ids()) {
            regions[memory.region(id, slot)].objects.push_back(names.functions[id] + '/' + locals.slots[slot]);
        }
        const auto note = [&](ValueId value) {
            if (function.type_of(value) != tac::Type::ptr) return;
            regions[memory.region(id, value)].pointers.push_back(names.functions[id] + '/' + locals.values[value]);
        };
        std::ranges::for_each(function.parameters, note);
        for (const BlockId block : function.order) for_each_result(function[block], note);
    }
    for (const ssa::RegionId id : regions.ids()) {
        if (memory.widest(id) != id) regions[memory.widest(id)].objects.push_back(regions[id].objects.front());
    }
    return regions;
}

std::string name_of(ssa::RegionId region) { return fmt::format("m{}", region.index + 1); }

/// An arrow from each pointer to the region that it points into.
Drawing draw_regions(const IdVector<ssa::RegionId, Region>& regions) {
    Drawing drawing;
    for (const ssa::RegionId id : regions.ids()) {
        const std::size_t box = drawing.boxes.size();
        drawing.boxes.push_back({name_of(id) + ':'});
        for (const std::string& object : regions[id].objects) drawing.boxes.back().push_back("  " + object);
        for (const std::string& pointer : regions[id].pointers) {
            drawing.edges.push_back({drawing.boxes.size(), box});
            drawing.boxes.push_back({pointer});
        }
    }
    return drawing;
}

}  // namespace

View aliases(Subject& subject) {
    const auto& module = get<ssa::Module>(subject.ir.module);
    const ssa::Memory memory(module);
    const IdVector<ssa::RegionId, Region> regions = list_regions(module, memory);
    Table members{"regions", {"region", "objects", "pointers"}};
    for (const ssa::RegionId id : regions.ids())
        members.rows.push_back({name_of(id), regions[id].objects, regions[id].pointers});

    View view;
    Table effects{"effects", {"function", "reads", "writes"}};
    for (const Code& code : subject.functions) {
        Set reads, writes;
        for (const ssa::RegionId id : regions.ids()) {
            if (memory.footprint(code.id).reads(id)) reads.push_back(name_of(id));
            if (memory.footprint(code.id).writes(id)) writes.push_back(name_of(id));
        }
        subject.spend(reads.size() + writes.size());
        effects.rows.push_back({code.name, std::move(reads), std::move(writes)});
        view.functions.push_back(code.start_view());
    }
    view.tables = {std::move(members), std::move(effects)};
    view.drawing = draw_regions(regions);
    return view;
}

}  // namespace cminus::show
