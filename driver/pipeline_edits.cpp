#include "driver/pipeline_edits.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <ranges>

#include "driver/selection.hpp"
#include "support/options.hpp"
#include "support/text.hpp"

namespace cminus {
namespace {

/// The steps from `begin` to just before `end`.
struct Stretch {
    std::size_t begin, end;
};

/// Each run of a pass with its clean-up, or of a group. The required passes inside a group do not end its run.
std::vector<Stretch> runs_of(std::string_view item, const Pipeline& pipeline) {
    const Selection picked = select_steps(item, pipeline);
    std::vector<Stretch> runs;
    bool is_in_group = false;
    for (std::size_t i = 0; i < pipeline.size(); ++i) {
        const Step& step = pipeline[i];
        if (!picked.contains(&step)) {
            is_in_group = is_in_group && step.groups.empty();
            continue;
        }
        if (!is_in_group) runs.push_back({i, i});
        const bool has_clean_up = step.pass && !step.pass->role.after.empty();
        runs.back().end = i + (has_clean_up ? 2 : 1);
        is_in_group = find_group(item) != nullptr;
    }
    return runs;
}

/// The new steps join the groups that go on around them.
void insert_at(Pipeline& pipeline, std::size_t place, std::string_view list, Start start) {
    Pipeline steps = read_steps(list, place == 0 ? start : start_after(pipeline[place - 1]), target_of(pipeline));
    const bool has_neighbours = place > 0 && place < pipeline.size();
    for (const std::string_view group : has_neighbours ? pipeline[place].groups : std::vector<std::string_view>()) {
        if (std::ranges::count(pipeline[place - 1].groups, group) == 0) continue;
        for (Step& step : steps) step.groups.push_back(group);
    }
    pipeline.insert(pipeline.begin() + static_cast<std::ptrdiff_t>(place), steps.begin(), steps.end());
}

bool has_parameter(const Step& step, std::string_view name) {
    return std::ranges::count(step.parameters, name, &Parameters::value_type::first) > 0;
}

/// In a group, it is for the passes that have such a parameter.
void set_where_picked(Pipeline& pipeline, std::string_view item, std::string_view setting) {
    const Selection picked = select_steps(item, pipeline);
    const auto takes_it = [&](const Step* step) { return has_parameter(*step, setting.substr(0, setting.find('='))); };
    const bool some_take_it = std::ranges::any_of(picked, takes_it);
    for (Step& step : pipeline) {
        if (picked.contains(&step) && (takes_it(&step) || !some_take_it)) set_parameter(step, setting);
    }
}

void require_registers(const Pipeline& pipeline) {
    if (target_of(pipeline).register_count == 0) throw UsageError("LLVM allocates the registers of this target");
}

bool is_allocator(const Pass* pass) { return pass && pass->role.step == "allocator"; }

/// As `--passes` spells it.
std::string allocator_item(std::string_view name) {
    if (name.starts_with(exec_prefix))
        return fmt::format("{}{}", exec_allocator_prefix, name.substr(exec_prefix.size()));
    if (is_allocator(find_pass(name))) return std::string(name);
    std::vector<std::string_view> names;
    for (const Pass& pass : all_passes()) {
        if (is_allocator(&pass)) names.push_back(pass.name);
    }
    throw UsageError(
        fmt::format("'{}' is no allocator; they are {}, and exec:PROGRAM", printable(name), fmt::join(names, ", ")));
}

/// For an alternative, the default. It keeps the parameters that the two share.
Step plainest_for(const Step& step) {
    if (step.pass && step.pass->role.kind != Role::Kind::alternative) return step;
    const auto is_default = [&](const Pass& pass) {
        return pass.rank == step.rank && pass.role.kind == Role::Kind::default_for && pass.runs_on(*step.target);
    };
    Step plain = read_steps(std::ranges::find_if(all_passes(), is_default)->name, {}, *step.target).front();
    for (const auto& [name, value] : step.parameters) {
        if (has_parameter(plain, name)) set_parameter(plain, fmt::format("{}={}", name, value));
    }
    return plain;
}

}  // namespace

Pipeline optimised_until(const Pipeline& pipeline, std::size_t count, std::string last_function) {
    Pipeline steps(pipeline.begin(), pipeline.begin() + static_cast<std::ptrdiff_t>(count));
    if (count > 0) steps.back().last_function = std::move(last_function);
    for (const Step& step : std::span(pipeline).subspan(count)) {
        const IrKind current = steps.empty() ? pipeline.front().input : steps.back().output;
        const bool leaves_ssa = current == IrKind::ssa && step.output == IrKind::tac;
        if (step.runs_once() || leaves_ssa) steps.push_back(plainest_for(step));
    }
    return steps;
}

Pipeline optimised_until(const Pipeline& pipeline, std::string_view place) {
    const std::size_t at = std::min(place.rfind('@'), place.size());
    const std::string_view pass = place.substr(0, at);
    if (pass == "all" || split_list(pass).size() != 1) throw UsageError("--optimise-until takes one pass");
    check_selection(pass, pipeline);
    const Step& last = end_of_first_run(pass, pipeline);
    return optimised_until(pipeline, &last - pipeline.data() + 1,
                           std::string(place.substr(std::min(at + 1, place.size()))));
}

PipelineEdit read_edit(PipelineEdit::Kind kind, std::string_view text) {
    const bool sets = kind == PipelineEdit::Kind::set;
    const std::size_t split = std::min(text.find(sets ? ':' : '='), text.size());
    const std::string_view where = trim(text.substr(0, split)), what = text.substr(std::min(split + 1, text.size()));
    if (split_list(where).size() == 1 && !split_list(what, sets ? ':' : ',').empty())
        return {kind, std::string(where), std::string(what)};
    throw UsageError(sets ? "--set takes P:PARAMETER=N, as in 'inline:size=40'"
                          : "an insertion takes P=Q, as in 'to-ssa=exec:./my-pass'");
}

void apply_edit(const PipelineEdit& edit, Pipeline& pipeline, Start start) {
    check_selection(edit.where, pipeline);
    if (edit.kind == PipelineEdit::Kind::set) {
        for (const std::string_view setting : split_list(edit.what, ':'))
            set_where_picked(pipeline, edit.where, setting);
        return;
    }
    // From the back, so that the places still to come stay as they are.
    const std::vector<Stretch> runs = runs_of(edit.where, pipeline);
    for (const auto& [begin, end] : std::views::reverse(runs))
        insert_at(pipeline, edit.kind == PipelineEdit::Kind::insert_after ? end : begin, edit.what, start);
    pipeline = mend(std::move(pipeline), start.kind);
}

void choose_allocator(Pipeline& pipeline, std::string_view name) {
    require_registers(pipeline);
    Step chosen = read_steps(allocator_item(name), {}, target_of(pipeline)).front();
    const auto old = std::ranges::find(pipeline, chosen.rank, &Step::rank);
    if (old == pipeline.end()) throw UsageError("the registers of this code are allocated already");
    chosen.groups = old->groups;
    *old = std::move(chosen);
}

void limit_registers(Pipeline& pipeline, std::int64_t count) {
    require_registers(pipeline);
    const auto is_layout = [](const Step& step) { return has_parameter(step, registers_parameter); };
    const auto layout = std::ranges::find_if(pipeline, is_layout);
    if (layout == pipeline.end()) throw UsageError("the registers were settled when this code was laid out");
    set_parameter(*layout, fmt::format("{}={}", registers_parameter, count));
}

}  // namespace cminus
