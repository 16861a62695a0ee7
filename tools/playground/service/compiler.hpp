// The questions for the compiler. Each names its program and options, so none depends on an earlier one.
#pragma once

#include <string>

#include "driver/report/page_texts.hpp"

namespace cminus::playground {

/// Its languages, targets, passes and groups. It also prints `--help`.
PageData describe_compiler();

/// The report's data without its details, and the finished code, as JSON. With an `input` it measures each pass, and
/// with `onlyAround` it makes a sketch.
std::string compile_program(const PageData& question);

/// The details, for one stage.
PageData graphs_of_stage(const PageData& question);
PageData analysis_of_stage(const PageData& question);

/// What is wrong with a `.tm` file, and its size.
PageData check_tm_code(const PageData& question);

}  // namespace cminus::playground
