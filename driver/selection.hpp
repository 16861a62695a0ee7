// Which steps of a pipeline an option such as `--dump-after` means.
#pragma once

#include <set>
#include <span>
#include <string_view>

#include "driver/pipeline.hpp"

namespace cminus {

/// Points into the pipeline.
using Selection = std::set<const Step*>;

/// The steps that a list picks out: `all`, every run of `name`, or the second run as `name.2`. An `exec:` pass also
/// answers to `exec`.
Selection select_steps(std::string_view list, std::span<const Step> steps);

/// Throws `UsageError` if an item of the list picks no step.
void check_selection(std::string_view list, std::span<const Step> steps);

/// For a list of one item, which must pick some step: the first or, for a group, the last step of its first run.
const Step& end_of_first_run(std::string_view list, std::span<const Step> steps);

}  // namespace cminus
