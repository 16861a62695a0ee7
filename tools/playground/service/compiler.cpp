#include "tools/playground/service/compiler.hpp"

#include <fmt/format.h>

#include "driver/cli/recording.hpp"
#include "driver/pass_list.hpp"
#include "driver/report/stage_analyses.hpp"
#include "driver/report/stage_graphs.hpp"
#include "support/text.hpp"
#include "tm/loader.hpp"
#include "tm/writer.hpp"
#include "tools/playground/service/request.hpp"

namespace cminus::playground {
namespace {

/// Most questions are about the program of the one before, and finding its plan takes most of the time.
Recording& recording_for(const PageData& question) {
    static std::optional<Recording> latest;
    static PageData subject_of_latest;
    PageData subject = PageData::array({question.at("file"), question.at("text"), question.at("options")});
    if (latest && subject == subject_of_latest) return *latest;

    Source source{question.at("file"), decode_text(question.at("text"))};
    if (source.text.size() > max_source_bytes)
        throw InputError(fmt::format("the program is larger than the limit of {} bytes", max_source_bytes));
    latest.emplace(invocation_of(question), std::move(source));
    subject_of_latest = std::move(subject);
    return *latest;
}

PageData finished_code(const Compilation& result) {
    if (!result.succeeded() || result.ir.kind() < IrKind::tm) return nullptr;
    return result.ir.kind() == IrKind::tm ? tm::write(result.program()) : to_text(print(result.ir));
}

}  // namespace

PageData describe_compiler() {
    guarded_main("cminus", [] {
        read_invocation({"cminus", "--help"});
        return exit_status::success;
    });
    PageData targets = PageData::array(), groups = PageData::array();
    for (const Target* target : all_targets())
        targets.push_back({{"name", target->name}, {"passes", PageData::parse(pass_list_as_json(*target))}});
    for (const Group& group : all_groups())
        groups.push_back({{"name", group.name}, {"summary", group.summary}, {"items", split_list(group.items)}});
    return {{"version", version()},
            {"languages", language_names},
            {"levels", level_names},
            {"targets", targets},
            {"groups", groups}};
}

std::string compile_program(const PageData& question) {
    const Invocation asked = invocation_of(question);
    Recording& recording = recording_for(question);
    ReportRequest request{.command = asked.command, .run_options = asked.run_options, .with_details = false};
    request.only_around = question.value("onlyAround", std::vector<std::string>());

    std::optional<std::string> input;
    const std::optional<Compilation> unwatched =
        question.contains("input") ? std::optional(recording.after(SIZE_MAX)) : std::nullopt;
    if (const auto* program = unwatched ? get_if<tm::Program>(&unwatched->ir.module) : nullptr) {
        request.run_options = with_modest_memory(asked.run_options, *program);
        request.run_options.max_steps = std::min(asked.run_options.max_steps, question.value("mostSteps", UINT64_MAX));
        input = question.at("input").get<std::string>();
    }
    const std::string report = recording.report(request, input);
    const std::optional<Language> language = recording.result().front_end.language;
    return fmt::format(R"({{"report": {}, "code": {}, "language": "{}"}})", report,
                       as_json_text(finished_code(recording.result())), language ? name_of(*language) : "");
}

PageData graphs_of_stage(const PageData& question) {
    PageTexts texts;
    StageGraphs graphs(question.at("owner"), texts);
    graphs.of(recording_for(question).after(question.at("stage")).ir);
    return {{"graphs", graphs.laid_out()}, {"texts", texts.all()}};
}

PageData analysis_of_stage(const PageData& question) {
    constexpr std::size_t most_work = 300'000;
    const std::span<const show::Analysis> all = show::all_analyses();
    const auto analysis = std::ranges::find(all, question.at("analysis").get<std::string>(), &show::Analysis::name);
    if (analysis == all.end()) throw UsageError("there is no such analysis");
    const Compilation compilation = recording_for(question).after(question.at("stage"));
    if (!analysis->applies_to(compilation.ir.type())) throw UsageError("the analysis does not apply here");

    PageTexts texts;
    const Invocation asked = invocation_of(question);
    const show::Options options{.function = question.at("owner"),
                                .steps = question.at("rounds"),
                                .registers = asked.registers.value_or(0),
                                .most_work = most_work,
                                .target = asked.target};
    const PageData parts = StageAnalyses("", texts).parts_of(*analysis, compilation.ir, options);
    return {{"parts", parts}, {"texts", texts.all()}};
}

PageData check_tm_code(const PageData& question) {
    const tm::Loaded loaded = tm::load(question.at("text"));
    PageData problems = PageData::array();
    for (const tm::LoadError& error : loaded.errors) {
        const std::string message = fmt::format("{}: {}", error.title, error.explanation);
        problems.push_back({{"kind", "error"}, {"line", error.line}, {"column", error.column}, {"message", message}});
    }
    return {{"problems", problems}, {"size", loaded.program.code.size()}};
}

}  // namespace cminus::playground
