// Value ranges across a whole program: of results, of parameters, and of what each region of memory holds.
//
// Results are found first, callees before callers, assuming nothing. Parameters and contents then start empty and grow
// with each call and each store that is found, until nothing grows. That is how `low >= 0` survives a recursive sort.
#pragma once

#include "ir/analysis/range_walk.hpp"

namespace cminus::ssa {

class Ranges {
public:
    explicit Ranges(const Module& module);
    Ranges(const Ranges&) = delete;

    /// Solved, and ready to be visited. Once that is done the function may be changed, and others still be visited.
    RangeWalk& operator[](FunctionId function) { return walks_[function]; }

private:
    void assume_nothing();
    void find_results();
    void assume_program_start();
    bool propagate_from(FunctionId id, bool widening);

    const Module& module_;
    Memory memory_;
    RangeSummaries summaries_;
    IdVector<FunctionId, RangeWalk> walks_;
    IdVector<FunctionId, std::vector<RegionId>> loaded_;
    IdVector<FunctionId, std::vector<Range>> solved_for_;  ///< The parameters and contents that a solution rests on.
};

}  // namespace cminus::ssa
