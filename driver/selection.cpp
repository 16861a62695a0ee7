#include "driver/selection.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/options.hpp"
#include "support/text.hpp"

namespace cminus {
namespace {

bool picks(std::string_view item, const Step& step) {
    return item == "all" || item == step.name || item == fmt::format("{}.{}", step.name, step.run) ||
           (item == "exec" && !step.pass) || std::ranges::count(step.groups, item) > 0;
}

}  // namespace

Selection select_steps(std::string_view list, std::span<const Step> steps) {
    Selection selection;
    for (const std::string_view item : split_list(list)) {
        for (const Step& step : steps) {
            if (picks(item, step)) selection.insert(&step);
        }
    }
    return selection;
}

const Step& end_of_first_run(std::string_view list, std::span<const Step> steps) {
    const std::string_view item = split_list(list).front();
    const auto is_picked = [&](const Step& step) { return picks(item, step); };
    const auto first = std::ranges::find_if(steps, is_picked);
    return find_group(item) ? *std::prev(std::find_if_not(first, steps.end(), is_picked)) : *first;
}

void check_selection(std::string_view list, std::span<const Step> steps) {
    for (const std::string_view item : split_list(list)) {
        if (item == "all" || !select_steps(item, steps).empty()) continue;
        if (!item.starts_with("exec") && !find_group(item))
            pass_named(item.substr(0, item.find('.')),
                       steps.empty() ? default_target() : *steps.front().target);  // It may only be misspelt.
        throw UsageError(fmt::format("'{}' does not run in this pipeline; see --print-pipeline", printable(item)));
    }
}

}  // namespace cminus
