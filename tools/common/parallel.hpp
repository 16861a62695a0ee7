// Independent jobs, spread over threads.
#pragma once

#include <cstddef>
#include <functional>

#include "support/options.hpp"

namespace cminus {

/// `-j`. Until it is given, there is one job for each processor.
void add_jobs_option(CommandLine& line, unsigned& jobs);

/// Calls `work` with each index below `count`, handing them out in order to `jobs` threads. The first exception stops
/// the handing out, and is thrown again here.
void for_each_parallel(std::size_t count, unsigned jobs, const std::function<void(std::size_t)>& work);

}  // namespace cminus
