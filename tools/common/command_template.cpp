#include "tools/common/command_template.hpp"

#include <algorithm>
#include <utility>

#include "support/options.hpp"

namespace cminus {
namespace {

using WordList = std::vector<std::string>;

bool is_redirection(const std::string& word) { return word == "<" || word == ">"; }

/// One scan, so that a placeholder inside a file's name is left as it is.
std::string fill_in(std::string_view word, const Placeholders& values) {
    std::string filled;
    while (!word.empty()) {
        const auto value = values.find(word.substr(0, word.find('}') + 1));
        if (value == values.end()) {
            filled += word.front();
            word.remove_prefix(1);
        } else {
            filled += value->second;
            word.remove_prefix(value->first.size());
        }
    }
    return filled;
}

std::vector<WordList> split_at_ands(const WordList& words) {
    std::vector<WordList> commands(1);
    for (const std::string& word : words) {
        if (word == "&&") {
            commands.emplace_back();
        } else {
            commands.back().push_back(word);
        }
    }
    return commands;
}

std::string quoted_for_shell(const WordList& words, const Placeholders& values) {
    std::string line;
    for (const std::string& word : words) {
        if (!line.empty()) line += ' ';
        line += is_redirection(word) || word == "&&" ? word : join_words({fill_in(word, values)});
    }
    return line;
}

/// A shell opens the files of a redirection, so that they are opened with the command's own rights.
WordList arguments_for(const WordList& words, const Placeholders& values) {
    if (std::ranges::any_of(words, is_redirection)) return {"/bin/sh", "-c", "exec " + quoted_for_shell(words, values)};
    WordList arguments;
    for (const std::string& word : words) arguments.push_back(fill_in(word, values));
    return arguments;
}

}  // namespace

CommandTemplate::CommandTemplate(std::string text) : text_(std::move(text)), words_(split_words(text_)) {
    for (const WordList& command : split_at_ands(words_)) {
        if (command.empty() || is_redirection(command.back())) {
            throw UsageError("the command '" + text_ + "' is incomplete");
        }
    }
}

CommandTemplate::Result CommandTemplate::run(const Placeholders& values, const Workplace& workplace,
                                             std::string_view input, Seconds timeout) const {
    const std::vector<WordList> commands = split_at_ands(words_);
    std::string said_earlier;
    for (std::size_t index = 0; index + 1 < commands.size(); ++index) {
        ProcessResult result = workplace.start({arguments_for(commands[index], values), "", {}, timeout});
        if (!result.succeeded()) return {std::move(result), false};
        said_earlier += result.err;
    }
    ProcessResult result = workplace.start({arguments_for(commands.back(), values), input, {}, timeout});
    result.err.insert(0, said_earlier);
    return {std::move(result), true};
}

std::string CommandTemplate::shown(const Placeholders& values) const { return quoted_for_shell(words_, values); }

CommandTemplate CommandTemplate::with_arguments(const WordList& arguments) const {
    CommandTemplate longer = *this;
    longer.words_.insert(longer.words_.end(), arguments.begin(), arguments.end());
    return longer;
}

void CommandTemplate::settle(std::string_view placeholder, const std::string& value) {
    for (std::string& word : words_) word = fill_in(word, {{placeholder, value}});
}

bool CommandTemplate::mentions(std::string_view placeholder) const {
    return std::ranges::any_of(words_, [&](const std::string& word) { return word.find(placeholder) != word.npos; });
}

}  // namespace cminus
