#include "driver/retired_passes.hpp"

#include <algorithm>

#include "driver/pipeline_edits.hpp"
#include "driver/selection.hpp"

namespace cminus {
namespace {

struct RetiredPass {
    std::string_view label, name;
    std::string_view before;  ///< The step of `-O2` that now stands in its place.
};

constexpr RetiredPass retired_passes[] = {
    {"simplify-exit-tests", "simplify-exit-tests", "reassociate.1"},
    {"return-early", "return-early", "order-blocks.1"},
    {"skip-jumps.2", "skip-jumps", "order-blocks.1"},
};

}  // namespace

void recall_retired_passes(std::string_view named, Pipeline& pipeline, Start start) {
    if (&target_of(pipeline) != &default_target() || select_steps("O2", pipeline).empty()) return;
    for (const auto& [label, name, before] : retired_passes) {
        const auto is_it = [wanted = label](std::string_view item) { return item.starts_with(wanted); };
        const bool is_missing = std::ranges::any_of(split_list(named), is_it) && select_steps(label, pipeline).empty();
        if (is_missing && !select_steps(before, pipeline).empty())
            apply_edit({PipelineEdit::Kind::insert_before, std::string(before), std::string(name)}, pipeline, start);
    }
}

}  // namespace cminus
