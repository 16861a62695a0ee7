#include "driver/pass_list.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "driver/pipeline.hpp"

namespace cminus {
namespace {

std::string role_text(const Role& role) {
    switch (role.kind) {
        case Role::Kind::required: return "required";
        case Role::Kind::optional: return "optional";
        case Role::Kind::conversion: return "conversion";
        case Role::Kind::default_for: return "default";
        case Role::Kind::alternative: return "alternative";
    }
    return "";
}

}  // namespace

std::string pass_list_as_text(const Target& target) {
    std::size_t width = 0;
    for (const Pass& pass : all_passes()) width = std::max(width, pass.name.size());
    std::string text;
    for (const Pass& pass : all_passes()) {
        if (!pass.runs_on(target)) continue;
        const std::string irs = pass.input_type == pass.output_type
                                    ? std::string(pass.input_type)
                                    : fmt::format("{} -> {}", pass.input_type, pass.output_type);
        text += fmt::format("{:{}}  {:30}  {:11}  {}", pass.name, width, irs, role_text(pass.role), pass.summary);
        if (!pass.parameters.empty()) text += fmt::format(" ({})", pass.parameters);
        if (!pass.role.needed().empty()) text += fmt::format(" (needs {})", fmt::join(pass.role.needed(), ", "));
        text += '\n';
    }
    text += "\nGroups:\n";
    for (const Group& group : all_groups()) text += fmt::format("{:{}}  {}\n", group.name, width, group.summary);
    return text;
}

std::string pass_list_as_json(const Target& target) {
    auto rows = nlohmann::ordered_json::array();
    for (const Pass& pass : all_passes()) {
        if (!pass.runs_on(target)) continue;
        auto parameters = nlohmann::ordered_json::object();
        for (const auto& [name, value] : default_parameters(pass)) parameters[name] = value;
        rows.push_back({{"name", pass.name},
                        {"input", name_of(pass.input)},
                        {"output", name_of(pass.output)},
                        {"input_type", pass.input_type},
                        {"output_type", pass.output_type},
                        {"required", pass.required()},
                        {"summary", pass.summary},
                        {"role", role_text(pass.role)},
                        {"rank", pass.rank},
                        {"parameters", parameters},
                        {"needs", pass.role.needed()}});
    }
    return rows.dump(2) + '\n';
}

}  // namespace cminus
