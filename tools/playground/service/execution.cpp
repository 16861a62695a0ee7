#include "tools/playground/service/execution.hpp"

#include <array>

#include "tm/loader.hpp"
#include "tools/playground/service/request.hpp"

namespace cminus::playground {
namespace {

tm::Program load_code(const PageData& question) {
    tm::Loaded loaded = tm::load(question.at("code"));
    if (!loaded.errors.empty()) throw InputError(tm::describe(loaded.errors, question.at("file").get<std::string>()));
    return std::move(loaded.program);
}

}  // namespace

Execution::Execution(const PageData& question)
    : program_(load_code(question)), options_(with_modest_memory(invocation_of(question).run_options, program_)) {
    take_input(question.at("input"));
}

void Execution::take_input(const PageData& input) {
    input_ = input.at("text");
    input_has_ended_ = input.at("ended");
}

tm::Host& Execution::fresh_host() {
    host_.emplace(options_, input_);
    if (!input_has_ended_) host_->expect_more_input();
    host_->bind(program_.machine, program_.strings, program_.imports);
    return *host_;
}

bool Execution::has_flooded() const {
    constexpr std::size_t most_output = 64 << 20;
    return host_->output().size() > most_output;
}

PageData Execution::advance(const PageData& question) {
    if (question.contains("input")) {
        take_input(question.at("input"));
        start_again();
        status_ = Status::running;
    }
    work(question, Clock::now() + std::chrono::milliseconds(question.at("milliseconds").get<int>()));

    constexpr std::array statuses{"paused", "running", "waiting", "ended", "flooded"};
    const std::string_view output = host_->output();
    const std::size_t shown = std::min(output.size(), question.value("mostOutput", output.size()));
    PageData state{{"status", statuses[static_cast<std::size_t>(status_)]},
                   {"steps", cpu().steps},
                   {"exit", cpu().exit_status},
                   {"output", output.substr(output.size() - shown)},
                   {"skipped", output.size() - shown},
                   {"fault", nullptr}};
    if (fault_)
        state["fault"] = {{"message", fault_->message}, {"line", fault_->line}, {"fileLine", fault_->file_line}};
    describe(state);
    return state;
}

}  // namespace cminus::playground
