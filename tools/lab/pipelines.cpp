#include "tools/lab/pipelines.hpp"

#include <algorithm>
#include <stdexcept>

#include "support/options.hpp"
#include "tools/lab/passes.hpp"

namespace cminus::lab {
namespace {

std::string telling_word(const OtherCompiler& compiler, const std::vector<OtherCompiler>& all) {
    const std::vector<std::string> words = split_words(compiler.command());
    for (std::size_t place = 0; place < words.size(); ++place) {
        const auto has_it_too = [&](const OtherCompiler& other) {
            const std::vector<std::string> theirs = split_words(other.command());
            return place < theirs.size() && theirs[place] == words[place];
        };
        if (std::ranges::count_if(all, has_it_too) == 1) return words[place];
    }
    return compiler.command();
}

}  // namespace

Pipeline parse_pipeline(const std::string& text) {
    const std::size_t equals = text.find('=');
    const bool is_named = !text.starts_with('-');
    if (is_named && (equals == 0 || equals == std::string::npos)) {
        throw UsageError("--pipeline takes options for cminus, as in -O1 or 'mine=-O2 --disable=PASS', not '" + text +
                         "'");
    }
    Pipeline pipeline{is_named ? text.substr(0, equals) : text.substr(text.starts_with("-O") ? 1 : 0)};
    try {
        pipeline.options = split_words(is_named ? text.substr(equals + 1) : text);
    } catch (const std::invalid_argument& error) {
        throw UsageError(error.what());
    }
    passes_run_by(pipeline.options);
    return pipeline;
}

std::vector<Pipeline> name_compilers(const std::vector<OtherCompiler>& compilers) {
    std::vector<Pipeline> pipelines;
    pipelines.reserve(compilers.size());
    for (const OtherCompiler& compiler : compilers)
        pipelines.push_back({telling_word(compiler, compilers), {}, compiler});
    return pipelines;
}

}  // namespace cminus::lab
