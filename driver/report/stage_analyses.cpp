#include "driver/report/stage_analyses.hpp"

#include "driver/show/analyses.hpp"

namespace cminus {

nlohmann::ordered_json StageAnalyses::of(const AnyIr& ir, std::size_t lines) {
    constexpr std::size_t most_lines = 600, most_lines_once = 5000, most_bytes = 3'000'000, most_work = 30'000;
    auto found = nlohmann::ordered_json::object();
    for (const show::Analysis& analysis : show::all_analyses()) {
        if (!analysis.applies_to(ir.type())) continue;
        nlohmann::ordered_json& parts = found[std::string(analysis.name)];
        const bool has_room =
            shown_.contains(analysis.name) ? lines <= most_lines && bytes_ <= most_bytes : lines <= most_lines_once;
        if (!has_room) continue;
        shown_.insert(analysis.name);

        const auto add = [&](const std::string& function, const std::string& text) {
            if (text.empty()) return;
            const std::uint32_t number = number_of_(text);
            if (!counted_.contains(number)) bytes_ += text.size();
            counted_.insert(number);
            parts.push_back({number_of_(function), number});
        };
        try {
            const show::View view = analyse(analysis, ir, {.function = function_, .most_work = most_work});
            parts = nlohmann::ordered_json::array();
            add("", as_text(view.tables));
            for (const show::FunctionView& function : view.functions) add(function.name, as_text(function));
        } catch (const show::TooLarge&) {
            parts = nullptr;
        }
    }
    return found;
}

nlohmann::ordered_json StageAnalyses::catalogue() {
    auto list = nlohmann::ordered_json::array();
    for (const show::Analysis& analysis : show::all_analyses())
        list.push_back({{"name", analysis.name}, {"summary", analysis.summary}});
    return list;
}

}  // namespace cminus
