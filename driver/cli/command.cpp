// One run of `cminus`: read the input, take it through the pipeline under the eyes of whichever observers were asked
// for, report the diagnostics, and then write or run the result.
#include "driver/cli/command.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>

#include "driver/cli/analysis_printer.hpp"
#include "driver/cli/bisect.hpp"
#include "driver/cli/crash.hpp"
#include "driver/cli/dumps.hpp"
#include "driver/cli/native_output.hpp"
#include "driver/cli/pass_log.hpp"
#include "driver/cli/planning.hpp"
#include "driver/cli/profile_files.hpp"
#include "driver/cli/recording.hpp"
#include "driver/diagnostics.hpp"
#include "driver/fitting.hpp"
#include "driver/large_stack.hpp"
#include "driver/pass_list.hpp"
#include "driver/profiles.hpp"
#include "driver/read_ir.hpp"
#include "driver/report/report.hpp"
#include "driver/run_each.hpp"
#include "ir/json/json.hpp"
#include "ir/typed/interpret.hpp"
#include "support/files.hpp"
#include "support/heap.hpp"
#include "support/options.hpp"
#include "support/terminal.hpp"
#include "support/text.hpp"
#include "tm/run.hpp"
#include "tm/writer.hpp"

namespace cminus {
namespace {

Source read_source(const std::string& path) try {
    constexpr std::size_t heap_per_source_byte = 700;
    Source source{path == "-" ? "<stdin>" : path, decode_text(read_file(path, max_source_bytes))};
    expect_heap_use(heap_per_source_byte * source.text.size());
    return source;
} catch (const FileTooLarge& error) {
    throw InputError(error.what());
}

/// Reads all of standard input for the trial runs, and leaves it to be read again by the real one.
std::string peek_at_input() {
    if (is_terminal(STDIN_FILENO)) fmt::print(stderr, "cminus: type all of the program's input, then Ctrl-D\n");
    std::string input = read_file("-");
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> copy(std::tmpfile(), std::fclose);
    const bool kept = copy && std::fwrite(input.data(), 1, input.size(), copy.get()) == input.size() &&
                      std::fseek(copy.get(), 0, SEEK_SET) == 0 && dup2(fileno(copy.get()), STDIN_FILENO) >= 0;
    if (!kept) throw FileError("cannot keep the program's input in a temporary file");
    return input;
}

/// The part of the pipeline that is to run.
std::span<const Step> steps_wanted(const Invocation& asked, std::span<const Step> pipeline) {
    const bool from_source = pipeline.front().input == IrKind::source;
    if (asked.sanitize && !from_source) throw UsageError("--sanitize needs a source program, not a dump");
    if (asked.check && !from_source) return {};
    const std::string_view last = asked.check      ? last_checking_pass
                                  : asked.sanitize ? pass_before_sanitizing
                                                   : asked.stop_after;
    if (last.empty()) return pipeline;
    if (last == "all" || split_list(last).size() != 1) throw UsageError("--stop-after takes one pass");
    check_selection(last, pipeline);
    const Step& stop = end_of_first_run(last, pipeline);
    if (asked.run && stop.output < IrKind::typed)
        throw UsageError("a program cannot run before it has passed 'typecheck'");
    if (asked.run && !can_execute(stop.output, *asked.target))
        throw UsageError("on this target, only three-address code and the finished program can run");
    if (asked.run_options.profile && stop.output != IrKind::tm)
        throw UsageError("--profile needs TM code, so it cannot be used with --sanitize or --stop-after");
    return {pipeline.data(), &stop + 1};
}

/// None for a dump.
std::optional<Language> language_of(const Source& source, const LanguageOptions& options) {
    if (options.language) return options.language;
    Compilation trial = start_compilation(source, options);
    if (trial.ir.kind() == IrKind::source) run_passes(trial, std::span<const Step>(make_pipeline("O0")).first(1), {});
    return trial.front_end.language;
}

class Session {
public:
    Session(const Invocation& asked, Compilation start)
        : asked_(asked),
          compilation_(std::move(start)),
          pipeline_(pipeline_for(asked, start_of(compilation_.ir))),
          profiling_(read_profiles(asked)) {
        add_profile_steps(pipeline_, profiling_.get());
    }

    int run() {
        if (asked_.print_pipeline && compilation_.succeeded()) {
            write_file("-", to_string(pipeline_) + '\n');
            return exit_status::success;
        }
        try {
            if (compilation_.succeeded()) compile();
        } catch (const PassFailure& failure) {
            write_report(failure.what());
            throw;
        }
        show_diagnostics();
        if (!compilation_.succeeded()) {
            write_report();
            return exit_status::bad_input;
        }
        if (asked_.bisects) {
            fmt::print(stderr,
                       "cminus: the whole pipeline does what the plainest does, so there is nothing to bisect\n");
            return exit_status::success;
        }
        if (dumper_) dumper_->finish(fates_);
        if (log_) log_->finish(compilation_.ir);
        write_report();
        const bool is_native = compilation_.ir.kind() > IrKind::tm && asked_.stop_after.empty();
        if (is_native) {
            if (asked_.output || asked_.run) finish_natively(asked_, to_text(print(compilation_.ir)));
            return exit_status::success;
        }
        if (asked_.output) write_output();
        return asked_.run ? run_program() : exit_status::success;
    }

private:
    /// Settles which attempt is to be shown, and gives the steps of it that are wanted.
    std::span<const Step> plan(const CompileOptions& options) {
        const std::span<const Step> wanted = steps_to_run(pipeline_);
        for (const std::string& list : {asked_.dumps.before, asked_.dumps.after, asked_.logs.remarks}) {
            check_selection(list, wanted);
        }
        const bool optimises = !wanted.empty() && wanted.back().input > IrKind::typed;
        plan_ = optimises ? make_plan(compilation_, pipeline_, options) : Plan{pipeline_};
        if (!asked_.optimised_until.empty())
            plan_ = {optimised_until(plan_.steps, asked_.optimised_until), plan_.allowance};
        // Another level may have stood in, and it may lack the pass to stop at or to show.
        try {
            return steps_to_run(plan_.steps);
        } catch (const UsageError&) {
            if (!asked_.optimised_until.empty()) throw;
            plan_ = {pipeline_};
            return steps_to_run(plan_.steps);
        }
    }

    std::span<const Step> steps_to_run(std::span<const Step> pipeline) {
        const std::span<const Step> wanted = steps_wanted(asked_, pipeline);
        if (asked_.shown.empty()) return wanted;
        analyses_.emplace(asked_, compilation_.ir, wanted);
        return only_shows(asked_) ? wanted.first(analyses_->steps_needed()) : wanted;
    }

    void compile() {
        CompileOptions options = compile_options(asked_, profiling_.get());
        const std::span<const Step> steps = plan(options);
        if (asked_.bisects) return bisect(asked_, compilation_, plan_, options, peek_at_input());
        blame_crashes_on("");
        if (asked_.dumps.any()) dumper_.emplace(asked_, steps);
        if (asked_.logs.any()) log_.emplace(asked_.logs, steps, source_name());
        if (asked_.run_each || (asked_.report && asked_.run)) input_ = peek_at_input();
        if (asked_.run_each) {
            const auto warn = [](const std::string& warning) { fmt::print(stderr, "{}", warning); };
            guard_.emplace(compilation_, asked_.run_options, *input_,
                           BehaviourGuard::Voice{warn, wants_colour(STDERR_FILENO)});
        }
        if (asked_.report) report_.emplace(report_request(), compilation_, plan_.steps, input_);
        if (analyses_) analyses_->show_input(compilation_.ir);
        if (dumper_ || log_ || guard_ || analyses_ || follows_functions()) {
            options.before = [this](const Step& step, const AnyIr& ir) { before(step, ir); };
            options.after = [this](const PassResult& result) { after(result); };
        }
        follow_plan(plan_, steps, compilation_, options);
        blame_crashes_on("");
    }

    void before(const Step& step, const AnyIr& ir) {
        if (log_) log_->before(step);
        if (dumper_) dumper_->before(step, ir);
    }

    bool follows_functions() const { return report_ || !asked_.dumps.function.empty(); }

    void after(const PassResult& result) {
        if (follows_functions()) fates_.after(result);
        if (log_) log_->after(result);
        if (dumper_) dumper_->after(result);
        if (analyses_) analyses_->after(result, fates_);
        if (guard_) guard_->after(result);
        if (report_) report_->after(result);
    }

    void show_diagnostics() const {
        const FrontEnd& front_end = compilation_.front_end;
        const bool json = asked_.format == OutputFormat::json;
        if (json && asked_.check) return write_file("-", diagnostics_as_json(front_end));
        if (front_end.diagnostics.all().empty()) return;
        fmt::print(stderr, "{}",
                   json ? diagnostics_as_json(front_end) : diagnostics_as_text(front_end, wants_colour(STDERR_FILENO)));
    }

    ReportRequest report_request() const {
        return {asked_.command, asked_.dumps.function, asked_.run_options, asked_.sanitize};
    }

    /// A failure gets a page too, or an older one would stay and pass for this run's.
    void write_report(const std::string& failure = "") {
        if (!asked_.report) return;
        if (!report_) report_.emplace(report_request(), compilation_, pipeline_, std::nullopt);
        std::vector<std::string> reports{report_->finish(fates_, failure)};
        if (asked_.versus) reports.push_back(report_of_rival(asked_, compilation_.front_end.source, input_));
        write_file(*asked_.report, as_page(reports));
    }

    void write_output() const {
        const AnyIr& ir = compilation_.ir;
        if (asked_.stop_after.empty()) return write_program();
        const std::string& function = asked_.dumps.function;
        if (!function.empty()) check_function_name(function, function_names(print(ir)), fates_);
        const bool reads_back = ir.kind() == IrKind::mir && asked_.format == OutputFormat::text && function.empty();
        write_file(*asked_.output, reads_back ? json::write_mir_text(ir) : render(ir, asked_.format, function));
    }

    void write_program() const {
        write_file_in_pieces(*asked_.output, [this](const PieceSink& put) {
            tm::write_lines(compilation_.program(), [&](std::string_view line, std::optional<std::uint32_t>) {
                put(line);
                put("\n");
            });
        });
    }

    /// A dump's positions are in the source that it names.
    std::string source_name() const {
        const std::string named = match(compilation_.ir.module, [](const auto& module) {
            if constexpr (requires { module.source_name; }) return module.source_name;
            return std::string();
        });
        return named.empty() ? compilation_.front_end.source.name : named;
    }

    int run_program() const try {
        const AnyIr& ir = compilation_.ir;
        const tm::RunOptions& options = asked_.run_options;
        if (asked_.profile_to_write) return run_for_profile(asked_, compilation_.front_end.source, source_name());
        if (ir.kind() == IrKind::tm) return tm::run_and_report(compilation_.program(), options, source_name());

        runtime::Host host(options);
        const runtime::Outcome outcome =
            asked_.sanitize ? typed::sanitize(as_mixed(ir), host, options) : execute(ir, host, options);
        const int status = tm::report(outcome, host, source_name());
        if (options.stats) fmt::print(stderr, "steps: {}\n", outcome.steps);
        return status;
    } catch (const Refusal& refusal) {
        throw InputError(refusal.message);
    }

    const Invocation& asked_;
    Compilation compilation_;
    Pipeline pipeline_;
    std::unique_ptr<const Profiling> profiling_;
    Plan plan_;
    FunctionFates fates_;
    std::optional<std::string> input_;  ///< The program's, if there are to be trial runs.
    std::optional<Dumper> dumper_;
    std::optional<AnalysisPrinter> analyses_;
    std::optional<PassLog> log_;
    std::optional<BehaviourGuard> guard_;
    std::optional<PipelineReport> report_;
};

/// Never freed: the process is about to end, and taking a large program apart would only delay that.
Session* the_session = nullptr;

}  // namespace

int carry_out(Invocation asked) try {
    int status = exit_status::success;
    if (asked.file.empty()) settle_target(asked, asked.language.language);
    if (asked.list_passes) {
        write_file("-", asked.format == OutputFormat::json ? pass_list_as_json(*asked.target)
                                                           : pass_list_as_text(*asked.target));
    } else if (asked.lists_analyses()) {
        write_file("-", list_of_analyses(asked.format));
    } else if (asked.print_pipeline && asked.file.empty()) {
        write_file("-", to_string(pipeline_for(asked, IrKind::source)) + '\n');
    } else {
        Source source = read_source(asked.file);
        on_large_stack([&] {
            Compilation start = start_compilation(std::move(source), asked.language);
            if (start.ir.target()) adopt_target(asked, *start.ir.target());
            settle_target(asked, asked.target ? std::nullopt : language_of(start.front_end.source, asked.language));
            the_session = new Session(asked, std::move(start));
            status = the_session->run();
        });
    }
    return status;
} catch (const PassFailure& failure) {
    fmt::print(stderr, "cminus: {}error: {}\n{}", failure.external ? "" : "internal ", failure.what(),
               failure.external ? "" : bug_notice);
    return exit_status::internal_error;
}

}  // namespace cminus
