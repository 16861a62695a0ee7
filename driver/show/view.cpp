#include "driver/show/view.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "support/text.hpp"

namespace cminus::show {
namespace {

using Json = nlohmann::ordered_json;

std::string title_of(const View& view) {
    return view.pass.empty() ? view.analysis : view.analysis + " after " + view.pass;
}

std::string paragraph(std::string_view heading, const Table& table) {
    if (table.rows.empty()) return "";
    std::string text = heading.empty() ? "" : fmt::format("{}:\n", heading);
    for (const std::string& line : lines_of(table)) text.append("  ").append(line) += '\n';
    return text + '\n';
}

Json rows_as_json(const Table& table) {
    Json rows = Json::array();
    for (const std::vector<Cell>& cells : table.rows) {
        Json& row = rows.emplace_back();
        for (std::size_t column = 0; column < cells.size(); ++column) {
            row[table.columns[column]] =
                match(cells[column], [](Nothing) { return Json(); }, [](const auto& value) { return Json(value); });
        }
    }
    return rows;
}

}  // namespace

std::string text_of(const Cell& cell) {
    return match(
        cell, [](Nothing) { return std::string("-"); }, [](bool holds) { return std::string(holds ? "yes" : "no"); },
        [](Word number) { return std::to_string(number); },
        [](double estimate) { return fmt::format("{:.4g}", estimate); }, [](const std::string& text) { return text; },
        [](const Set& set) { return fmt::format("{{{}}}", fmt::join(set, ", ")); });
}

std::vector<std::string> lines_of(const Table& table) {
    std::vector<std::vector<std::string>> texts{table.columns};
    for (const std::vector<Cell>& cells : table.rows) {
        texts.emplace_back();
        for (const Cell& cell : cells) texts.back().push_back(text_of(cell));
    }

    // One huge set must not pad every other row to its length.
    constexpr std::size_t widest = 100;
    std::vector<std::size_t> widths(table.columns.size());
    for (const std::vector<std::string>& row : texts) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            if (row[column].size() <= widest) widths[column] = std::max(widths[column], row[column].size());
        }
    }

    std::vector<std::string> lines;
    for (const std::vector<std::string>& row : texts) {
        std::string line;
        for (std::size_t column = 0; column < row.size(); ++column)
            line += fmt::format("{:{}}  ", row[column], widths[column]);
        line.erase(line.find_last_not_of(' ') + 1);
        lines.push_back(std::move(line));
    }
    return lines;
}

std::string as_text(const std::vector<Table>& tables) {
    std::string text;
    for (const Table& table : tables) text += paragraph(table.name, table);
    return text;
}

std::string as_text(const FunctionView& function) {
    Table blocks = function.blocks;
    blocks.columns.front() = "block";
    const std::string of_blocks = blocks.columns.size() > 1 ? paragraph("", blocks) : "";
    return of_blocks + as_text(function.tables) + as_text(function.steps);
}

std::string as_text(const View& view) {
    std::string text = fmt::format("; {}\n", printable(title_of(view), 200)) + as_text(view.tables);
    for (const FunctionView& function : view.functions) {
        const std::string body = as_text(function);
        if (!body.empty()) text.append("function ").append(function.name).append("\n").append(body);
    }
    if (!text.ends_with("\n\n")) return text + "there are none\n";
    text.pop_back();
    return text;
}

std::string as_json(const View& view) {
    Json document{{"version", 1}, {"analysis", view.analysis}, {"pass", view.pass.empty() ? Json() : Json(view.pass)}};
    for (const Table& table : view.tables) document[table.name] = rows_as_json(table);
    document["functions"] = Json::array();
    for (const FunctionView& function : view.functions) {
        Json object{{"name", function.name}, {"blocks", rows_as_json(function.blocks)}};
        for (const Table& table : function.tables) object[table.name] = rows_as_json(table);
        for (const Table& step : function.steps)
            object["steps"].push_back({{"name", step.name}, {"rows", rows_as_json(step)}});
        document["functions"].push_back(std::move(object));
    }
    return document.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string as_dot(const View& view) {
    std::vector<Drawing> drawings{view.drawing};
    for (const FunctionView& function : view.functions) {
        drawings.push_back(function.drawing);
        drawings.back().title = function.name;
        for (const Table& step : function.steps)
            drawings.push_back({function.name + ": " + step.name, {lines_of(step)}});
    }
    return to_dot(drawings, title_of(view));
}

}  // namespace cminus::show
