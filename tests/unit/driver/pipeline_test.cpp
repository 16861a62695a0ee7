#include "driver/pipeline.hpp"

#include <gmock/gmock.h>

#include "driver/pipeline_edits.hpp"
#include "driver/selection.hpp"
#include "support/options.hpp"

namespace cminus {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string completed(const std::string& passes, std::string_view disabled = "", IrKind start = IrKind::source) try {
    return to_string(make_pipeline(passes, disabled, start));
} catch (const UsageError& error) {
    return std::string("error: ") + error.what();
}

void expect_whole(const Pipeline& pipeline) {
    IrKind current = IrKind::source;
    for (const Step& step : pipeline) EXPECT_EQ(step.input, std::exchange(current, step.output)) << step.name;
    EXPECT_EQ(current, IrKind::tm);
    EXPECT_EQ(completed(to_string(pipeline)), to_string(pipeline));
}

TEST(Pipelines, AnyOnePassIsCompleted) {
    for (const Pass& pass : all_passes()) {
        if (pass.runs_on(default_target())) expect_whole(make_pipeline(pass.name));
    }
}

TEST(Pipelines, AnyOptionalPassCanBeDisabledAtAnyLevel) {
    for (const std::string_view level : level_names) {
        for (const Pass& pass : all_passes()) {
            if (!pass.runs_on(default_target())) continue;
            if (pass.required()) continue;
            const Pipeline pipeline = make_pipeline(level, pass.name);
            expect_whole(pipeline);
            EXPECT_EQ(std::ranges::count(pipeline, &pass, &Step::pass), 0) << pass.name;
        }
    }
}

TEST(Pipelines, WhatAPassNeedsIsPutInOnce) {
    EXPECT_THAT(completed("unroll-loops"), HasSubstr("rotate-loops:size=40,forward-copies,shape-loops,unroll-loops"));
    const Pipeline twice = make_pipeline("unroll-loops,unroll-loops");
    EXPECT_EQ(std::ranges::count(twice, "rotate-loops", &Step::name), 1);
    EXPECT_EQ(std::ranges::count(twice, "shape-loops", &Step::name), 3);
}

TEST(Pipelines, APassDropsOutWithWhatItNeeds) {
    EXPECT_THAT(completed("O2", "rotate-loops"), Not(HasSubstr("unroll-loops")));
}

TEST(Pipelines, AGroupStandsForItsPasses) {
    EXPECT_EQ(completed("fold-sums"), completed("simplify-arithmetic,fold-offsets"));
    const std::string without_loops = completed("O2", "loops");
    EXPECT_THAT(without_loops, Not(HasSubstr("unroll-loops")));
    EXPECT_THAT(without_loops, HasSubstr("hoist-invariants"));  // Other groups run it too.
}

TEST(Pipelines, NothingNamedIsThePlainestCode) {
    EXPECT_THAT(completed(""), HasSubstr("book-layout:registers=7,allocate-locally"));
}

TEST(Pipelines, WithoutAConversionThereIsNoSsa) {
    for (const std::string_view conversion : {"to-ssa", "from-ssa"}) {
        for (const Step& step : make_pipeline("to-ssa,exec:mine,O2", conversion)) EXPECT_NE(step.output, IrKind::ssa);
    }
}

TEST(Pipelines, AnExternalPassTakesTheFormThatItFinds) {
    EXPECT_THAT(completed("exec:a"), Not(HasSubstr("ssa")));
    EXPECT_THAT(completed("to-ssa,to-ssa,exec:a:b=1"), HasSubstr("to-tac,to-ssa,exec:a:b=1,from-ssa,select"));
    EXPECT_THAT(completed("exec:a", "", IrKind::ssa), testing::StartsWith("exec:a,from-ssa,select"));
}

TEST(Pipelines, ADumpSkipsThePassesBeforeIt) {
    EXPECT_THAT(completed("O0", "", IrKind::tac), testing::StartsWith("select-instructions"));
    EXPECT_THAT(completed("scan,to-ssa", "", IrKind::ssa), testing::StartsWith("from-ssa,select-instructions"));
}

TEST(Pipelines, MistakesAreExplained) {
    EXPECT_THAT(completed("typechek"), HasSubstr("did you mean 'typecheck'?"));
    EXPECT_THAT(completed("parse,scan"), HasSubstr("'scan' cannot run after 'parse'"));
    EXPECT_THAT(completed("resolve-labels,exec:a"), HasSubstr("'exec:a' cannot run after 'resolve-labels'"));
    EXPECT_THAT(completed("scan,scan"), HasSubstr("'scan' can run only once"));
    EXPECT_THAT(completed("book-layout,flat-layout"), HasSubstr("are alternatives"));
    EXPECT_THAT(completed("scan:speed=1"), HasSubstr("'scan' has no parameter 'speed'; it has none"));
    EXPECT_THAT(completed("exec:"), HasSubstr("needs a program"));
    EXPECT_THAT(completed("O2", "scan"), HasSubstr("'scan' is required"));
    EXPECT_THAT(completed("O2", "book-layout,flat-layout"), HasSubstr("every pass for the step 'layout' is disabled"));
}

TEST(Pipelines, ParametersAreNumbers) {
    const Pass& pass = *std::ranges::find_if(all_passes(), [](const Pass& each) { return !each.parameters.empty(); });
    const std::string setting =
        std::string(pass.name) + ':' + std::string(pass.parameters.substr(0, pass.parameters.find('=')));
    EXPECT_THAT(completed(setting + "=17"), HasSubstr(setting + "=17"));
    for (const char* bad : {"", "=", "=-1", "=x", "=99999999999"})
        EXPECT_THAT(completed(setting + bad), HasSubstr("error: "));
}

using enum PipelineEdit::Kind;

std::string edited(std::string_view passes, PipelineEdit::Kind kind, std::string_view text) try {
    Pipeline pipeline = make_pipeline(passes);
    apply_edit(read_edit(kind, text), pipeline);
    expect_whole(pipeline);
    return to_string(pipeline);
} catch (const UsageError& error) {
    return std::string("error: ") + error.what();
}

TEST(Edits, InsertAtEachRunOrAtOne) {
    const std::string list = "sink,remove-dead-code,sink";
    EXPECT_EQ(edited(list, insert_after, "sink=exec:a x=1"),
              completed("sink,exec:a x=1,remove-dead-code,sink,exec:a x=1"));
    EXPECT_EQ(edited(list, insert_after, "sink.2=simplify"), completed(list + ",simplify"));
    EXPECT_EQ(edited(list, insert_before, "remove-dead-code=unroll-loops"),
              completed("sink,unroll-loops,remove-dead-code,sink"));
    EXPECT_EQ(edited("clean-cfg", insert_after, "clean-cfg=exec:a"), completed("clean-cfg,exec:a"));
}

TEST(Edits, TakeAGroupAsOneRun) {
    EXPECT_EQ(edited("simplify,sink", insert_after, "simplify=exec:a"), completed("simplify,exec:a,sink"));
    EXPECT_EQ(edited("to-ssa,simplify", insert_before, "simplify=exec:a"), completed("to-ssa,exec:a,simplify"));
    EXPECT_EQ(edited("O2", insert_after, "O2=peephole"), completed("O2,peephole"));
}

TEST(Edits, SetParameters) {
    EXPECT_EQ(edited("inline,inline", set, "inline:size=7"), completed("inline:size=7,inline:size=7"));
    EXPECT_EQ(edited("inline,inline", set, "inline.2:size=7:limit=9"), completed("inline,inline:size=7:limit=9"));
}

TEST(Edits, MistakesAreExplained) {
    EXPECT_THAT(edited("O2", insert_after, "sink"), HasSubstr("takes P=Q"));
    EXPECT_THAT(edited("O2", insert_after, "snik=sink"), HasSubstr("did you mean 'sink'?"));
    EXPECT_THAT(edited("O0", insert_after, "sink=sink"), HasSubstr("does not run in this pipeline"));
    EXPECT_THAT(edited("O2", insert_after, "sink=peephole"), HasSubstr("cannot run after 'peephole'"));
    EXPECT_THAT(edited("O2", set, "inline"), HasSubstr("takes P:PARAMETER=N"));
    EXPECT_THAT(edited("O2", set, "inline:sise=1"), HasSubstr("'inline' has no parameter 'sise'"));
    EXPECT_THAT(edited("O2", set, "flat-layout:registers=1"), HasSubstr("too few registers"));
}

TEST(Selections, PickRunsOfAPass) {
    const Pipeline pipeline = make_pipeline("to-ssa,from-ssa,to-ssa,exec:./a.py");
    EXPECT_EQ(select_steps("all", pipeline).size(), pipeline.size());
    EXPECT_EQ(select_steps("to-ssa,scan.1,exec", pipeline).size(), 4);
    EXPECT_EQ((*select_steps("to-ssa.2", pipeline).begin())->label(), "to-ssa.2");
    for (const char* bad : {"to-ssa.3", "flat-layout", "exec:b", "nothing"}) {
        EXPECT_THROW(check_selection(bad, pipeline), UsageError) << bad;
    }
}

}  // namespace
}  // namespace cminus
