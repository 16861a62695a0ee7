#include "ir/json/field.hpp"

namespace cminus::json {
namespace {

/// The library copies values recursively, so depth is limited before it sees them.
void limit_depth(std::string_view text) {
    constexpr int deepest = 32;
    int depth = 0;
    bool in_string = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '"') in_string = !in_string;
        if (text[i] == '\\') {
            ++i;
        } else if (!in_string) {
            depth += (text[i] == '[' || text[i] == '{') - (text[i] == ']' || text[i] == '}');
        }
        if (depth > deepest) throw Refusal{{}, "the JSON nests deeper than any IR that reads back"};
    }
}

}  // namespace

Json parse_document(std::string_view text) {
    limit_depth(text);
    try {
        return Json::parse(text);
    } catch (const Json::exception& error) {
        constexpr std::size_t longest = 200;
        const std::string_view message = error.what();
        throw Refusal{{}, "not JSON: " + printable(message.substr(message.find("] ") + 2), longest)};
    }
}

runtime::Machine machine_in(const Field& module) {
    if (!module.has("machine")) return {};
    const Field in = module["machine"];
    return {in.flag("extended"), in["word_bits"].integer<int>(),
            in.has("real_bits") ? in["real_bits"].integer<int>() : 32};
}

runtime::Import c_function_in(const Field& in) {
    runtime::Import import{in["name"].text(), in.maybe<runtime::Scalar>("result")};
    for (const Field& parameter : in.list("parameters")) {
        import.parameters.push_back({parameter["scalar"].one_of<runtime::Scalar>(), parameter.flag("array")});
    }
    import.library = in.maybe<runtime::Library>("library").value_or(runtime::Library::c);
    return import;
}

tac::SourceType source_type_in(const Field& owner) {
    if (!owner.has("type")) return {};
    tac::SourceType type{owner["type"]["scalar"].one_of<runtime::Scalar>()};
    for (const Field& size : owner["type"].list("dimensions")) type.dimensions.push_back(size.integer());
    return type;
}

tac::BranchCounts branch_counts_in(const Field& branch) {
    if (!branch.has("counts")) return {};
    const std::vector<Field> both = branch.list("counts", 2);
    return {both[0].integer(), both[1].integer()};
}

}  // namespace cminus::json
