#include "tools/lab/pipelines.hpp"

#include "support/options.hpp"
#include "tools/lab/passes.hpp"

namespace cminus::lab {

Pipeline parse_pipeline(const std::string& text, const std::string& target) {
    const std::size_t equals = text.find('=');
    const bool is_named = !text.starts_with('-');
    if (is_named && (equals == 0 || equals == std::string::npos)) {
        throw UsageError("--pipeline takes options for cminus, as in -O1 or 'mine=-O2 --disable=PASS', not '" + text +
                         "'");
    }
    Pipeline pipeline{is_named ? text.substr(0, equals) : text.substr(text.starts_with("-O") ? 1 : 0)};
    pipeline.options = split_words(is_named ? text.substr(equals + 1) : text);
    if (!target.empty()) pipeline.options.insert(pipeline.options.begin(), "--target=" + target);
    passes_run_by(pipeline.options);
    return pipeline;
}

}  // namespace cminus::lab
