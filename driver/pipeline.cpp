// A pipeline is made in five moves: read the names, drop what is disabled, put in the required passes, put in what each
// pass needs, and join `tac` and `ssa` passes with conversions.
#include "driver/pipeline.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "support/options.hpp"
#include "support/suggest.hpp"
#include "support/text.hpp"
#include "support/words.hpp"

namespace cminus {
namespace {

using PassSet = std::set<const Pass*>;

const Pass& conversion_to(IrKind kind) { return pass_named(kind == IrKind::ssa ? "to-ssa" : "from-ssa"); }

/// The rank of the stretch in which `tac` and `ssa` are optimised.
int middle_rank() { return conversion_to(IrKind::tac).rank; }

void check_register_count(std::int64_t count, const Target& target) {
    if (count >= target.fewest_registers) return;
    throw UsageError(fmt::format("too few registers: the least is {}, which one {} may need", target.fewest_registers,
                                 target.isa ? "call" : "comparison"));
}

std::pair<std::string, std::int64_t> read_parameter(const Pass& pass, std::string_view setting) {
    constexpr std::uint64_t largest = 1'000'000;
    const std::size_t equals = std::min(setting.find('='), setting.size());
    std::string name(setting.substr(0, equals));
    const std::string_view digits = setting.substr(std::min(equals + 1, setting.size()));
    return {name, parse_number(fmt::format("{}:{}", pass.name, name), digits, 0, largest)};
}

Step step_of(const Pass& pass, const Target& target) {
    return {.pass = &pass,
            .name = std::string(pass.name),
            .input = pass.input,
            .output = pass.output,
            .parameters = default_parameters(pass),
            .target = &target,
            .rank = pass.rank,
            .output_type = pass.output_type};
}

/// Reads the items of lists, one after another.
class ListReader {
public:
    ListReader(Start start, const Target& target) : start_(start), target_(target) {}

    void read(std::string_view list, bool in_group = false) {
        for (const std::string_view item : split_list(list)) {
            if (const Group* group = find_group(item)) {
                const std::size_t first = steps_.size();
                read(group->items, true);
                for (Step& step : std::span(steps_).subspan(first)) step.groups.push_back(group->name);
            } else if (item.starts_with(exec_prefix) || item.starts_with(exec_allocator_prefix)) {
                steps_.push_back(outside_step(item));
            } else if (!in_group || find_pass(item.substr(0, item.find(':')), target_)) {
                steps_.push_back(built_in_step(item));
            }
        }
    }

    Pipeline finish() && { return std::move(steps_); }

private:
    /// `name:parameter=number:...`
    Step built_in_step(std::string_view item) const {
        const std::string_view name = item.substr(0, item.find(':'));
        Step step = step_of(pass_named(name, target_), target_);
        for (const std::string_view setting : split_list(item.substr(name.size()), ':')) set_parameter(step, setting);
        return step;
    }

    Step outside_step(std::string_view item) const {
        Step step = item.starts_with(exec_prefix) ? filter_after(steps_.empty() ? start_ : start_after(steps_.back()))
                                                  : step_of(pass_named("allocate-locally", target_), target_);
        step.pass = nullptr;
        step.name = item;
        if (split_words(step.program()).empty()) throw UsageError(fmt::format("'{}' needs a program", item));
        return step;
    }

    /// An outside pass takes the `mir` or the `ssa` that it finds, and otherwise `tac`.
    Step filter_after(Start before) const {
        if (before.kind != IrKind::mir && before.kind != IrKind::ssa) before = IrKind::tac;
        const int stretch = before.kind == IrKind::mir ? before.rank + before.rank % 2 : middle_rank();
        return {.input = before.kind,
                .output = before.kind,
                .target = &target_,
                .rank = stretch,
                .output_type = before.type};
    }

    Start start_;
    const Target& target_;
    Pipeline steps_;
};

void check_order(const Pipeline& steps) {
    for (std::size_t i = 1; i < steps.size(); ++i) {
        const Step &first = steps[i - 1], &second = steps[i];
        if (second.rank < first.rank) {
            throw UsageError(
                fmt::format("'{}' cannot run after '{}'; --list-passes shows the order", second.name, first.name));
        }
        if (second.rank > first.rank || !first.runs_once()) continue;
        if (first.name == second.name) throw UsageError(fmt::format("'{}' can run only once", first.name));
        throw UsageError(fmt::format("'{}' and '{}' are alternatives; name only one", first.name, second.name));
    }
}

/// The passes named, and all that cannot run without them.
PassSet read_disabled(std::string_view list, const Target& target) {
    PassSet disabled;
    for (const std::string_view name : split_list(list)) {
        if (find_group(name)) continue;
        const Pass& pass = pass_named(name, target);
        if (pass.required()) throw UsageError(fmt::format("'{}' is required and cannot be disabled", name));
        disabled.insert(&pass);
    }
    for (std::size_t known = 0; known != disabled.size();) {
        known = disabled.size();
        for (const Pass& pass : all_passes()) {
            std::vector<std::string_view> needed = pass.role.needed();
            if (pass.input == IrKind::ssa || pass.output == IrKind::ssa)
                needed.insert(needed.end(), {"to-ssa", "from-ssa"});
            const auto is_off = [&](std::string_view name) { return disabled.contains(find_any_pass(name)); };
            if (std::ranges::any_of(needed, is_off)) disabled.insert(&pass);
        }
    }
    return disabled;
}

/// Drops the steps that came from the groups in the list. The same passes elsewhere stay.
void drop_groups(Pipeline& steps, std::string_view list) {
    for (const std::string_view name : split_list(list)) {
        std::erase_if(steps, [&](const Step& step) { return std::ranges::count(step.groups, name) > 0; });
    }
}

/// Builds a pipeline in which each pass has what its row asks for.
class Prerequisites {
public:
    void append(Step step) {
        const Role* role = step.pass ? &step.pass->role : nullptr;
        // What was put in as a clean-up need not run again because the list names it next.
        if (ends_with_clean_up_ && step.name == steps_.back().name) {
            ends_with_clean_up_ = false;
            return;
        }
        ends_with_clean_up_ = false;
        if (!role) return steps_.push_back(std::move(step));

        const auto put_in = [&](std::string_view name) {
            Step more = step_of(*find_any_pass(name), *step.target);
            more.groups = step.groups;
            append(std::move(more));
        };
        for (const std::string_view name : role->earlier) {
            if (std::ranges::count(steps_, name, &Step::name) == 0) put_in(name);
        }
        if (!role->before.empty() && (steps_.empty() || steps_.back().name != role->before)) put_in(role->before);
        steps_.push_back(step);
        ends_with_clean_up_ = false;
        if (role->after.empty()) return;
        put_in(role->after);
        ends_with_clean_up_ = true;
    }

    Pipeline finish() && { return std::move(steps_); }

private:
    Pipeline steps_;
    bool ends_with_clean_up_ = false;
};

Pipeline with_prerequisites(Pipeline steps) {
    Prerequisites prerequisites;
    for (Step& step : steps) prerequisites.append(std::move(step));
    return std::move(prerequisites).finish();
}

const Pass& stand_in_for(const Pass& pass, const PassSet& disabled, const Target& target) {
    for (const Pass& other : all_passes()) {
        if (other.rank == pass.rank && other.runs_on(target) && !disabled.contains(&other)) return other;
    }
    throw UsageError(fmt::format("every pass for the step '{}' is disabled", pass.role.step));
}

/// Puts in each required pass, and the default for each step that has no pass yet.
void complete(Pipeline& steps, const PassSet& disabled, const Target& target) {
    for (const Pass& pass : all_passes()) {
        const bool fills_step = pass.required() || pass.role.kind == Role::Kind::default_for;
        if (!fills_step || !pass.runs_on(target) || std::ranges::count(steps, pass.rank, &Step::rank) > 0) continue;
        const auto later = std::ranges::upper_bound(steps, pass.rank, {}, &Step::rank);
        steps.insert(later, step_of(disabled.contains(&pass) ? stand_in_for(pass, disabled, target) : pass, target));
    }
}

/// A conversion to the form that the program is already in is dropped.
Pipeline with_conversions(Pipeline steps, IrKind current) {
    Pipeline joined;
    std::map<std::string, int> runs;
    const auto append = [&](Step step) {
        step.run = ++runs[step.name];
        current = step.output;
        joined.push_back(std::move(step));
    };
    for (Step& step : steps) {
        if (step.pass && step.pass->role.kind == Role::Kind::conversion && step.output == current) continue;
        if (step.input != current) append(step_of(conversion_to(step.input), *step.target));
        append(std::move(step));
    }
    return joined;
}

}  // namespace

std::string Step::label() const { return run == 1 ? name : fmt::format("{}.{}", name, run); }

std::vector<std::string_view> split_list(std::string_view list, char separator) {
    std::vector<std::string_view> items;
    for (std::size_t start = 0, end = 0; start < list.size(); start = end + 1) {
        end = std::min(list.find(separator, start), list.size());
        if (const auto item = trim(list.substr(start, end - start)); !item.empty()) items.push_back(item);
    }
    return items;
}

Parameters default_parameters(const Pass& pass) {
    Parameters parameters;
    for (const auto setting : split_list(pass.parameters, ':')) parameters.push_back(read_parameter(pass, setting));
    return parameters;
}

const Pass& pass_named(std::string_view name, const Target& target) {
    if (const Pass* pass = find_pass(name, target)) return *pass;
    if (find_any_pass(name)) throw UsageError(fmt::format("the target {} has no pass '{}'", target.name, name));
    std::vector<std::string_view> names;
    for (const Pass& pass : all_passes()) names.push_back(pass.name);
    for (const Group& group : all_groups()) names.push_back(group.name);
    const std::string hint = did_you_mean(name, names);
    throw UsageError(
        fmt::format("there is no pass '{}'{}", printable(name), hint.empty() ? "; see --list-passes" : hint));
}

void set_parameter(Step& step, std::string_view setting) {
    const std::string_view key = setting.substr(0, setting.find('='));
    const auto known = std::ranges::find(step.parameters, key, &Parameters::value_type::first);
    if (known == step.parameters.end()) {
        throw UsageError(fmt::format("'{}' has no parameter '{}'; it has {}", printable(step.name), printable(key),
                                     step.parameters.empty() ? "none" : step.pass->parameters));
    }
    *known = read_parameter(*step.pass, setting);
    if (key == registers_parameter) check_register_count(known->second, *step.target);
}

Start start_after(const Step& step) {
    Start start(step.output);
    start.type = step.output_type;
    start.rank = step.rank;
    return start;
}

Pipeline read_steps(std::string_view list, Start before, const Target& target) {
    ListReader reader(before, target);
    reader.read(list);
    return std::move(reader).finish();
}

Pipeline mend(Pipeline steps, IrKind start) {
    check_order(steps);
    return with_conversions(with_prerequisites(std::move(steps)), start);
}

Pipeline make_pipeline(std::string_view passes, std::string_view disabled, Start start, const Target& target) {
    Pipeline steps = read_steps(passes, start, target);
    check_order(steps);
    drop_groups(steps, disabled);
    const PassSet off = read_disabled(disabled, target);
    std::erase_if(steps, [&](const Step& step) {
        return step.pass ? off.contains(step.pass)
                         : off.contains(&conversion_to(step.input)) && step.input == IrKind::ssa;
    });
    complete(steps, off, target);
    const bool has_budget = steps.back().output == IrKind::tm;
    if (has_budget && std::ranges::count(split_list(passes), "O3") != 0)
        steps.back().parameters = {{std::string(fit_parameter), 0}};
    if (start.kind != IrKind::source)
        std::erase_if(steps, [&](const Step& step) { return step.input < IrKind::tac || step.rank <= start.rank; });
    return mend(std::move(steps), start.kind);
}

std::string to_string(const Pipeline& pipeline) {
    std::string list;
    for (const Step& step : pipeline) {
        list += (list.empty() ? "" : ",") + step.name;
        for (const auto& [name, value] : step.parameters) list += fmt::format(":{}={}", name, value);
    }
    return list;
}

}  // namespace cminus
