#include "driver/selection.hpp"

#include <fmt/format.h>

#include "support/options.hpp"
#include "support/text.hpp"

namespace cminus {
namespace {

bool picks(std::string_view item, const Step& step) {
    return item == "all" || item == step.name || item == fmt::format("{}.{}", step.name, step.run) ||
           (item == "exec" && !step.pass);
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

void check_selection(std::string_view list, std::span<const Step> steps) {
    for (const std::string_view item : split_list(list)) {
        if (item == "all" || !select_steps(item, steps).empty()) continue;
        if (!item.starts_with("exec")) pass_named(item.substr(0, item.find('.')));  // It may only be misspelt.
        throw UsageError(fmt::format("'{}' does not run in this pipeline; see --print-pipeline", printable(item)));
    }
}

}  // namespace cminus
