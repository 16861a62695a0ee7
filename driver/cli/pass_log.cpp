#include "driver/cli/pass_log.hpp"

#include <fmt/format.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <algorithm>
#include <nlohmann/json.hpp>

namespace cminus {
namespace {

double in_milliseconds(Seconds time) { return std::chrono::duration<double, std::milli>(time).count(); }

}  // namespace

PassLog::PassLog(const LogOptions& options, std::span<const Step> steps, std::string file)
    : options_(options), remarked_(select_steps(options.remarks, steps)), file_(std::move(file)) {
    if (!options.verbose) return;
    logger_ = std::make_shared<spdlog::logger>("cminus", std::make_shared<spdlog::sinks::stderr_sink_st>());
    logger_->set_pattern("%n: %T.%e %v");
}

void PassLog::before(const Step& step) const {
    if (logger_) logger_->info("running {}: {} -> {}", step.label(), name_of(step.input), name_of(step.output));
}

void PassLog::after(const PassResult& result) {
    const Step& step = result.step;
    const bool changed = result.changed == Changed::yes;
    if (logger_) logger_->info("  {} in {:.3f} ms", changed ? "changed" : "unchanged", in_milliseconds(result.time));

    auto totals = std::ranges::find(totals_, step.name, &Totals::name);
    if (totals == totals_.end()) totals = totals_.insert(totals, {step.name});
    ++totals->runs;
    totals->changes += changed;
    totals->time += result.time;
    for (const auto& [counter, count] : result.counters) totals->counters[counter] += count;
    for (const Remark& remark : result.remarks) {
        ++(remark.done ? totals->done : totals->missed);
        if (!remarked_.contains(&step)) continue;
        if (options_.as_json) {
            kept_.push_back({&step, remark});
        } else {
            print_remark(step, remark);
        }
    }
}

void PassLog::print_remark(const Step& step, const Remark& remark) const {
    const auto [line, column] = remark.position;
    const std::string place = line == 0 ? "" : fmt::format(":{}:{}", line, column);
    fmt::print(stderr, "{}{}: {}: {} [{}]\n", file_, place, remark.done ? "remark" : "missed", remark.message,
               step.label());
}

void PassLog::print_remarks_as_json() const {
    using Json = nlohmann::ordered_json;
    Json remarks = Json::array(), passes = Json::array();
    for (const auto& [step, remark] : kept_) {
        remarks.push_back({{"pass", step->name},
                           {"run", step->run},
                           {"kind", remark.done ? "done" : "missed"},
                           {"line", remark.position.line},
                           {"column", remark.position.column},
                           {"message", remark.message}});
        if (!remark.rule.empty()) remarks.back()["rule"] = remark.rule;
    }
    for (const Totals& pass : totals_) {
        if (pass.done + pass.missed == 0 && pass.counters.empty()) continue;
        passes.push_back(
            {{"pass", pass.name}, {"done", pass.done}, {"missed", pass.missed}, {"counters", pass.counters}});
    }
    const Json report{{"version", 1}, {"file", file_}, {"remarks", std::move(remarks)}, {"passes", std::move(passes)}};
    fmt::print(stderr, "{}\n", report.dump(-1, ' ', false, Json::error_handler_t::replace));
}

void PassLog::finish(const AnyIr& ir) const {
    if (options_.as_json && !options_.remarks.empty()) print_remarks_as_json();
    if (options_.time_passes && !totals_.empty()) print_times();
    if (options_.stats) print_counts(ir);
}

void PassLog::print_times() const {
    Totals all{"total"};
    for (const Totals& each : totals_) {
        all.runs += each.runs;
        all.changes += each.changes;
        all.time += each.time;
    }
    std::vector<Totals> rows = totals_;
    std::ranges::stable_sort(rows, std::greater(), &Totals::time);
    rows.push_back(all);
    fmt::print(stderr, "{:>10} {:>6} {:>5} {:>8}  pass\n", "ms", "%", "runs", "changed");
    for (const Totals& row : rows) {
        fmt::print(stderr, "{:10.3f} {:6.1f} {:5} {:8}  {}\n", in_milliseconds(row.time), 100 * (row.time / all.time),
                   row.runs, row.changes, row.name);
    }
}

void PassLog::print_counts(const AnyIr& ir) const {
    for (const Totals& row : totals_) {
        if (row.done + row.missed != 0) fmt::print(stderr, "{}: {} done, {} missed\n", row.name, row.done, row.missed);
        for (const auto& [counter, count] : row.counters) fmt::print(stderr, "{}: {} {}\n", row.name, count, counter);
    }
    if (const auto* program = get_if<tm::Program>(&ir.module)) fmt::print(stderr, "size: {}\n", program->code.size());
}

}  // namespace cminus
