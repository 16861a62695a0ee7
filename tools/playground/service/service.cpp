#include "tools/playground/service/service.hpp"

#include <map>
#include <memory>

#include "support/options.hpp"
#include "tools/playground/service/compiler.hpp"
#include "tools/playground/service/debugger.hpp"
#include "tools/playground/service/runner.hpp"

namespace cminus::playground {
namespace {

/// By the names that the page gives them. They live on from one question to the next.
std::map<std::string, std::unique_ptr<Execution>> executions;

PageData start_execution(const PageData& question) {
    std::unique_ptr<Execution>& execution = executions[question.at("name")];
    execution.reset();
    if (question.at("debug")) {
        execution = std::make_unique<Debugger>(question);
    } else {
        execution = std::make_unique<Runner>(question);
    }
    return execution->listing();
}

PageData advance_execution(const PageData& question) {
    const std::unique_ptr<Execution>& execution = executions[question.at("name")];
    if (!execution) throw UsageError("no program is loaded");
    return execution->advance(question);
}

std::string find_answer(const PageData& question) {
    const std::string verb = question.at("verb");
    if (verb == "compile") return compile_program(question);
    if (verb == "describe") return as_json_text(describe_compiler());
    if (verb == "graphs") return as_json_text(graphs_of_stage(question));
    if (verb == "analysis") return as_json_text(analysis_of_stage(question));
    if (verb == "load") return as_json_text(check_tm_code(question));
    if (verb == "start") return as_json_text(start_execution(question));
    if (verb == "advance") return as_json_text(advance_execution(question));
    throw UsageError("there is no question '" + verb + "'");
}

}  // namespace

std::string answer(const std::string& question) {
    try {
        return find_answer(PageData::parse(question));
    } catch (const std::bad_alloc&) {
        return as_json_text({{"error", "out of memory"}});
    } catch (const std::exception& error) {
        return as_json_text({{"error", error.what()}});
    }
}

}  // namespace cminus::playground
