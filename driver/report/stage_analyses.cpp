#include "driver/report/stage_analyses.hpp"

namespace cminus {
namespace {

PageData tables_data(const std::vector<show::Table>& tables) {
    PageData list = PageData::array();
    for (const show::Table& table : tables) {
        if (table.rows.empty()) continue;
        std::vector<std::vector<std::string>> rows;
        for (const std::vector<show::Cell>& cells : table.rows) {
            rows.emplace_back();
            for (const show::Cell& cell : cells) rows.back().push_back(text_of(cell));
        }
        list.push_back({{"name", table.name}, {"columns", table.columns}, {"rows", rows}});
    }
    return list;
}

/// The table of blocks comes first, if it says more than their names.
std::vector<show::Table> result_tables(const show::FunctionView& function) {
    std::vector<show::Table> tables = function.tables;
    if (function.blocks.columns.size() <= 1) return tables;
    tables.insert(tables.begin(), {"", function.blocks.columns, function.blocks.rows});
    tables.front().columns.front() = "block";
    return tables;
}

}  // namespace

PageData StageAnalyses::of(const AnyIr& ir, const Target& target, std::size_t lines) {
    constexpr std::size_t most_lines = 600, most_lines_once = 5000, most_bytes = 3'000'000, most_work = 30'000;
    PageData found = PageData::object();
    for (const show::Analysis& analysis : show::all_analyses()) {
        if (!analysis.applies_to(ir.type())) continue;
        PageData& parts = found[std::string(analysis.name)];
        const bool is_first = !shown_.contains(analysis.name);
        const bool has_room = is_first ? lines <= most_lines_once : lines <= most_lines && bytes_ <= most_bytes;
        if (!has_room) continue;
        shown_.insert(analysis.name);
        if (is_first && lines <= most_lines)
            parts = parts_of(analysis, ir,
                             {.function = function_, .steps = true, .most_work = most_work, .target = &target});
        if (parts.is_null())
            parts = parts_of(analysis, ir, {.function = function_, .most_work = most_work, .target = &target});
    }
    return found;
}

PageData StageAnalyses::parts_of(const show::Analysis& analysis, const AnyIr& ir, const show::Options& options) try {
    PageData parts = PageData::array();
    const auto add = [&](const std::string& function, const PageData& tables, const PageData& rounds) {
        if (tables.empty()) return;
        const std::string text = as_json_text({{"tables", tables}, {"rounds", options.steps ? rounds : PageData()}});
        const std::uint32_t number = texts_.number_of(text);
        if (!counted_.contains(number)) bytes_ += text.size();
        counted_.insert(number);
        parts.push_back({texts_.number_of(function), number});
    };
    const show::View view = analyse(analysis, ir, options);
    add("", tables_data(view.tables), PageData::array());
    for (const show::FunctionView& function : view.functions)
        add(function.name, tables_data(result_tables(function)), tables_data(function.steps));
    return parts;
} catch (const show::TooLarge&) {
    return nullptr;
}

PageData StageAnalyses::catalogue() {
    PageData list = PageData::array();
    for (const show::Analysis& analysis : show::all_analyses())
        list.push_back({{"name", analysis.name}, {"summary", analysis.summary}, {"types", analysis.types}});
    return list;
}

}  // namespace cminus
