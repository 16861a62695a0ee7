#include "tools/grade/settings.hpp"

#include <fmt/format.h>

// toml++ asserts that a key starts well, before it reports that this one does not.
#define TOML_ASSERT(condition) static_cast<void>(0)
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <tuple>

#include "driver/large_stack.hpp"
#include "runtime/interface.hpp"
#include "support/files.hpp"
#include "support/suggest.hpp"
#include "support/text.hpp"

namespace cminus::grade {
namespace {

[[noreturn]] void refuse_setting(const toml::source_region& place, std::string_view message) {
    throw InputError(fmt::format("{}:{}: {}", place.path ? *place.path : "", place.begin.line, message));
}

/// A table of the file. Each reader leaves its target alone if the key is absent.
class Table {
public:
    /// A misspelt key is an error, since `hiden = true` must not publish a test.
    Table(const toml::node& node, std::initializer_list<std::string_view> keys) : table_(as_table(node)) {
        for (const auto& [key, value] : table_) {
            if (std::ranges::find(keys, key.str()) != keys.end()) continue;
            refuse_setting(key.source(), fmt::format("there is no setting '{}' here{}", printable(key.str()),
                                                     did_you_mean(key.str(), {keys.begin(), keys.size()})));
        }
    }

    static const toml::table& as_table(const toml::node& node) {
        if (!node.is_table()) refuse_setting(node.source(), "a table is wanted here, such as [tests.easy]");
        return *node.as_table();
    }

    const toml::node* find(std::string_view key) const { return table_.get(key); }

    template <class Target>
    void read_flag(std::string_view key, Target& target) const {
        if (const toml::node* node = find(key)) target = value_of<bool>(*node, key, "true or false");
    }

    void read_count(std::string_view key, unsigned& target, unsigned most = 1'000'000) const {
        if (const toml::node* node = find(key)) target = count_of(*node, key, most);
    }

    void read_points(std::string_view key, std::optional<double>& target) const {
        const toml::node* node = find(key);
        if (!node) return;
        const double points = node->value_or(-1.0);
        if (!node->is_number() || !std::isfinite(points) || points < 0) complain(*node, key, "a number, 0 or more");
        target = points;
    }

    /// `take` may throw `UsageError`.
    template <class Take>
    void read_text(std::string_view key, Take take) const {
        if (const toml::node* node = find(key)) take_text(*node, key, take);
    }

    /// The same for a string, or for each in a list.
    template <class Take>
    void read_texts(std::string_view key, Take take) const {
        for (const toml::node* item : items(key)) take_text(*item, key, take);
    }

    /// A lone value is a list of one.
    std::vector<const toml::node*> items(std::string_view key) const {
        const toml::node* node = find(key);
        if (!node) return {};
        if (!node->is_array()) return {node};
        std::vector<const toml::node*> all;
        for (const toml::node& item : *node->as_array()) all.push_back(&item);
        return all;
    }

    static unsigned count_of(const toml::node& node, std::string_view key, unsigned most) {
        const std::string wanted = fmt::format("a whole number from 1 to {}", most);
        const auto count = value_of<std::int64_t>(node, key, wanted);
        if (count < 1 || count > most) complain(node, key, wanted);
        return static_cast<unsigned>(count);
    }

private:
    [[noreturn]] static void complain(const toml::node& node, std::string_view key, std::string_view wanted) {
        refuse_setting(node.source(), fmt::format("'{}' must be {}", key, wanted));
    }

    template <class Value>
    static Value value_of(const toml::node& node, std::string_view key, std::string_view wanted) {
        const std::optional<Value> value = node.value_exact<Value>();
        if (!value) complain(node, key, wanted);
        return *value;
    }

    template <class Take>
    static void take_text(const toml::node& node, std::string_view key, Take take) {
        try {
            take(value_of<std::string>(node, key, "a string"));
        } catch (const UsageError& error) {
            refuse_setting(node.source(), error.what());
        }
    }

    const toml::table& table_;
};

Recipe read_recipe(const Table& table) {
    Recipe recipe;
    table.read_text("build", [&](const std::string& text) { recipe.build = text; });
    table.read_text("compiler", [&](const std::string& text) { recipe.compiler.emplace(text); });
    table.read_text("runner", [&](const std::string& text) { recipe.runner.set_command(text); });
    table.read_texts("output_filter", [&](const std::string& text) { recipe.runner.filters.emplace_back(text); });
    return recipe;
}

void read_limits(const toml::node& node, Limits& limits) {
    const Table table(node,
                      {"build_seconds", "seconds", "memory_mb", "processes", "output_mb", "disk_mb", "submission_mb"});
    table.read_count("build_seconds", limits.build_seconds);
    table.read_count("seconds", limits.seconds);
    table.read_count("memory_mb", limits.memory_mb);
    table.read_count("processes", limits.processes);
    table.read_count("output_mb", limits.output_mb, 1000);
    table.read_count("disk_mb", limits.disk_mb);
    table.read_count("submission_mb", limits.submission_mb);
}

/// Only the signs that the table names count.
Signs read_signs(const toml::node& node, std::string_view silence_key) {
    const Table table(node, {"status", silence_key, "pattern"});
    Signs signs{.any_status = false, .by_silence = false, .is_default = false};
    for (const toml::node* status : table.items("status")) {
        if (status->is_boolean()) {
            signs.any_status = status->value_or(false);
        } else {
            signs.statuses.push_back(static_cast<int>(Table::count_of(*status, "status", 255)));
        }
    }
    table.read_flag(silence_key, signs.by_silence);
    table.read_text("pattern", [&](const std::string& text) { signs.message.emplace(text); });
    if (!signs.any_status && signs.statuses.empty() && !signs.by_silence && !signs.message) {
        refuse_setting(node.source(), "this table names no sign, so no test of its kind could pass");
    }
    return signs;
}

TestRule read_test_rule(std::string_view pattern, const toml::node& node) {
    const Table table(node, {"points", "total", "hidden", "expect", "compiler", "runner", "output_filter"});
    TestRule rule{.pattern = std::string(pattern), .recipe = read_recipe(table)};
    table.read_points("points", rule.points);
    table.read_points("total", rule.total);
    if (rule.points && rule.total) refuse_setting(node.source(), "give 'points' for each test or a 'total', not both");
    table.read_flag("hidden", rule.hidden);
    table.read_text("expect", [&](const std::string& word) {
        rule.expect =
            static_cast<Expect>(parse_choice("expect", word, {"output", "fault", "accept", "refuse", "skip"}));
    });
    return rule;
}

/// In the order of the file, which the library does not keep.
std::vector<TestRule> read_test_rules(const toml::node& node) {
    std::map<toml::source_position, TestRule> by_place;
    for (const auto& [key, value] : Table::as_table(node)) {
        by_place.emplace(key.source().begin, read_test_rule(key.str(), value));
    }
    std::vector<TestRule> rules;
    rules.reserve(by_place.size());
    for (auto& [place, rule] : by_place) rules.push_back(std::move(rule));
    return rules;
}

StudentRule read_student_rule(const toml::node& node) {
    const Table table(node, {"build", "compiler", "runner", "output_filter", "only"});
    StudentRule rule{read_recipe(table)};
    table.read_texts("only", [&](const std::string& pattern) { rule.only.push_back(pattern); });
    return rule;
}

/// The text with a question mark and a number for each byte outside ASCII.
std::string in_ascii(std::string_view text) {
    std::string spelt;
    for (const char character : text) {
        const auto byte = static_cast<unsigned char>(character);
        spelt += byte < 0x80 ? std::string(1, character) : fmt::format("?{:x}", byte);
    }
    return spelt;
}

toml::table parse_toml(std::string_view bytes, const std::filesystem::path& file) {
    constexpr std::size_t largest_file = std::size_t{1} << 20;
    if (bytes.size() > largest_file) throw InputError(file.string() + ": the file is larger than 1 MiB");
    try {
        // What toml++ does with an accented letter outside quotes is undefined, so a first reading finds those.
        const std::string text = decode_text(std::string(bytes));
        std::ignore = toml::parse(in_ascii(text), file.string());
        return toml::parse(text, file.string());
    } catch (const toml::parse_error& error) {
        refuse_setting(error.source(), error.description());
    }
}

Settings read_document(const toml::table& document, const std::filesystem::path& file) {
    const Table top(document, {"build", "compiler", "runner", "output_filter", "readable", "answers", "status_in_out",
                               "dmem", "limits", "refusal", "fault", "tests", "students"});
    Settings settings;
    settings.recipe = read_recipe(top);
    top.read_texts("readable",
                   [&](const std::string& path) { settings.readable.push_back(file.parent_path() / path); });
    top.read_text("answers", [&](const std::string& path) { settings.layout.answers = file.parent_path() / path; });
    top.read_flag("status_in_out", settings.layout.status_in_out);
    top.read_count("dmem", settings.data_words, runtime::max_data_words);
    if (const toml::node* limits = top.find("limits")) read_limits(*limits, settings.limits);
    if (const toml::node* refusal = top.find("refusal")) settings.refusal = read_signs(*refusal, "no_code");
    if (const toml::node* fault = top.find("fault")) settings.fault = read_signs(*fault, "halt");
    if (const toml::node* tests = top.find("tests")) settings.test_rules = read_test_rules(*tests);
    if (const toml::node* students = top.find("students")) {
        for (const auto& [name, rule] : Table::as_table(*students)) {
            settings.student_rules.emplace(name.str(), read_student_rule(rule));
        }
    }
    return settings;
}

}  // namespace

Recipe Recipe::overridden_by(const Recipe& special) const {
    Recipe both = *this;
    if (special.build) both.build = special.build;
    if (special.compiler) both.compiler = special.compiler;
    if (special.runner.command) both.runner.command = special.runner.command;
    if (!special.runner.filters.empty()) both.runner.filters = special.runner.filters;
    return both;
}

OtherCompiler Recipe::other_compiler(Seconds timeout) const {
    if (!compiler) throw UsageError("say how to compile a test, as in --compiler './mycc {source} -o {output}'");
    return {*compiler, timeout, runner.code_extension()};
}

bool Signs::includes_status(int status) const {
    return status != 0 && (any_status || std::ranges::find(statuses, status) != statuses.end());
}

Settings::Settings() {
    // Not "0 errors", and not "ValueError", which is a crash.
    refusal.message.emplace("(^|[^[:alnum:]_])error([^[:alnum:]_(]|$)", Pattern::Case::ignored);
    // Some courses ask for -1000000 or -2000000, since the classic machine can print nothing but numbers.
    fault.message.emplace("^-[12]000000$|error|exception|fault|out of|bounds|negative|by zero", Pattern::Case::ignored);
}

/// The library goes through a dotted key by recursion, however many parts it has.
Settings parse_settings(std::string_view bytes, const std::filesystem::path& file) {
    Settings settings;
    on_large_stack([&] { settings = read_document(parse_toml(bytes, file), file); });
    return settings;
}

}  // namespace cminus::grade
