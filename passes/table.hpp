// The rows of passes/table.def as data, for whoever builds, lists or runs pipelines.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ir/kind.hpp"
#include "passes/pass.hpp"
#include "passes/targets/targets.hpp"

namespace cminus {

struct AnyIr;

/// How a pipeline is completed; passes/table.def explains each kind.
struct Role {
    enum class Kind : std::uint8_t { required, optional, conversion, default_for, alternative };
    Kind kind;
    std::string_view step;                  ///< What a `default_for` or an `alternative` is one way of doing.
    std::vector<std::string_view> earlier;  ///< Passes that must have run.
    std::string_view before, after;         ///< Passes that must run directly before and after it.
    std::string_view only_target;           ///< If it is of no use to the others.

    Role needs(std::string_view pass) const;
    Role just_after(std::string_view pass) const;
    Role tidied_by(std::string_view pass) const;
    Role only_on(std::string_view target) const;

    /// All of those.
    std::vector<std::string_view> needed() const;
};

using TargetSet = std::vector<const Target*>;

struct Pass {
    std::string_view name;
    IrKind input, output;
    std::string_view input_type, output_type;
    Changed (*run)(AnyIr&, Context&);
    Role role;
    std::string_view parameters;  ///< With their defaults: `size=40:depth=2`.
    std::string_view summary;
    TargetSet targets;  ///< That have it.
    bool only_inspects = false;
    /// A pipeline's ranks never fall. The optional passes of one stretch of the table share a rank, and may be repeated
    /// and come in any order. So do the alternatives for one step, but only one of those runs.
    int rank = 0;

    bool runs_on(const Target& target) const;
    bool required() const { return role.kind == Role::Kind::required; }
    /// Whether exactly one pass of this rank runs in every pipeline.
    bool runs_once() const { return required() || !role.step.empty(); }
};

/// In table order, for all targets. Each target has its own pass of some names.
std::span<const Pass> all_passes();

/// Null if there is none.
const Pass* find_pass(std::string_view name, const Target& target = default_target());

/// The same for any target.
const Pass* find_any_pass(std::string_view name);

constexpr std::array<std::string_view, 5> level_names{"O0", "O1", "O2", "O3", "Os"};

/// A name for a list of passes and other groups. The levels are groups too.
struct Group {
    std::string_view name, summary;
    std::string_view items;  ///< With commas.
};

std::span<const Group> all_groups();

/// Null if there is none.
const Group* find_group(std::string_view name);

}  // namespace cminus
