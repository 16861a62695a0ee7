// Alias analysis, and summaries of what each function does to memory.
//
// Each global and each slot is a region of its own. So is what a pointer points into, if that is always the same one. A
// pointer that may point into several has a wide region, which overlaps theirs. As with Steensgaard, pointers that flow
// into each other share their wide region. A subscript outside its array is unspecified, so accesses to regions that do
// not overlap never meet.
#pragma once

#include <boost/dynamic_bitset.hpp>
#include <unordered_map>

#include "ir/analysis/call_graph.hpp"
#include "ir/analysis/loop_nest.hpp"

namespace cminus::ssa {

using RegionId = Id<struct RegionTag>;

/// The regions of which some code may read and write a part.
class Footprint {
public:
    explicit Footprint(std::size_t regions = 0) : read_(regions), written_(regions) {}

    bool reads(RegionId region) const { return read_[region.index]; }
    bool writes(RegionId region) const { return written_[region.index]; }
    bool touches(RegionId region) const { return reads(region) || writes(region); }

    void add(RegionId region, bool writes) { (writes ? written_ : read_).set(region.index); }
    void add_everything() {
        read_.set();
        written_.set();
    }
    void add(const Footprint& other) {
        read_ |= other.read_;
        written_ |= other.written_;
    }

private:
    boost::dynamic_bitset<> read_, written_;
};

/// Knows the pointers that the module had when it was built.
class Memory {
public:
    explicit Memory(const Module& module);

    const CallGraph& calls() const { return calls_; }
    std::size_t region_count() const { return overlaps_.size(); }
    RegionId region(FunctionId function, const Operand& pointer) const { return regions_[node(function, pointer)]; }
    RegionId region(GlobalId global) const { return regions_[global.index]; }
    /// The region itself, and then the others that share words with it.
    const std::vector<RegionId>& overlapping(RegionId region) const { return overlaps_[region]; }
    /// The wide region around this one, or else itself.
    RegionId widest(RegionId region) const { return widest_[region]; }

    bool may_alias(FunctionId function, const Address& a, const Address& b) const;
    /// Which word of its global or slot the address is, if that is known and exists. Reading it is then safe anywhere.
    std::optional<Word> fixed_word(FunctionId function, const Address& address) const;

    /// Of a call, with all that it calls.
    const Footprint& footprint(FunctionId function) const { return footprints_[function]; }
    /// Of the whole run, with what C may do.
    Footprint footprint_of_program() const;
    /// The region of the arrays that C passes to exported functions.
    RegionId outside() const { return module_.exports.empty() ? RegionId{} : regions_[outside_]; }
    void add_footprint(FunctionId function, const Instruction& instruction, Footprint& footprint) const;
    IdVector<LoopId, Footprint> footprints(FunctionId function, const Loops& loops) const;
    bool may_write(FunctionId function, const Instruction& instruction, const Address& address) const;
    bool may_read(FunctionId function, const Instruction& instruction, const Address& address) const;

private:
    /// The globals come first, then each function's slots, then `outside_` if there are exports, and last the values
    /// that are pointers.
    using Node = std::size_t;
    struct Survey;

    Node node(FunctionId function, const Operand& pointer) const;
    Node add_node(FunctionId function, const Operand& pointer);
    void add_to_survey(FunctionId function, Survey& survey);
    RegionId add_region();
    void find_regions(const Survey& survey);
    void add_wide_regions(const Survey& survey, const std::vector<bool>& is_ambiguous);
    bool overlap(RegionId a, RegionId b) const { return a == b || widest_[a] == b || widest_[b] == a; }
    void add_access(RegionId region, bool writes, Footprint& footprint) const;
    void summarise(const Survey& survey);
    /// C can reach its arguments, and anything at all if it can call back.
    bool may_call_back(const Instruction& instruction) const;
    bool is_reached_by_c(FunctionId function, const Instruction& instruction, RegionId region) const;

    const Module& module_;
    std::size_t node_count_, object_count_ = 0;
    Node outside_ = 0;
    CallGraph calls_;
    IdVector<FunctionId, Node> first_slot_;
    IdVector<FunctionId, std::unordered_map<std::uint32_t, Node>> value_nodes_;
    std::vector<RegionId> regions_;
    IdVector<RegionId, std::vector<RegionId>> overlaps_;
    IdVector<RegionId, RegionId> widest_;
    IdVector<FunctionId, Footprint> footprints_;
};

}  // namespace cminus::ssa
