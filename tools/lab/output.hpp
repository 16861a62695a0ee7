// The forms in which an experiment is written. Only the table and the chart depend on its view.
#pragma once

#include <string>

#include "tools/lab/experiment.hpp"

namespace cminus::lab {

std::string as_table(const Experiment& experiment);
std::string as_csv(const Experiment& experiment);
std::string as_json(const Experiment& experiment);
std::string as_svg(const Experiment& experiment);

}  // namespace cminus::lab
