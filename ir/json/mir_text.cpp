// The text of `mir` that reads back. It is the JSON in other clothes, so one reader serves both. A line has what a dump
// would show, then its position, and then in braces whichever keys of the JSON it has not shown:
//
//     JLT t, yes else no                    @7:12 {"frequencies":[0.9,0.1]}
#include "ir/json/json.hpp"
#include "ir/json/mir_words.hpp"
#include "ir/json/pieces.hpp"

namespace cminus::json {
namespace {

class MirTextWriter {
public:
    explicit MirTextWriter(const Target& target) : target_(target) {}

    std::string run(Json module) && {
        const std::string heading =
            fmt::format("mir {} {} {}", module["version"].dump(), text_at(module, "target"), text_at(module, "stage"));
        add_line(heading, module, {"ir", "version", "target", "stage", "globals", "data", "functions"});
        for (const Json& global : module["globals"]) add_line("global " + sized(global), global, {"name", "words"});
        for (const Json& line : module["data"]) add_line("data", line, {});
        for (Json& function : module["functions"]) add_function(function);
        return std::move(text_);
    }

private:
    static std::string text_at(const Json& object, const char* key) { return object[key].get<std::string>(); }
    static std::string sized(const Json& object) {
        return fmt::format("{}[{}]", text_at(object, "name"), object["words"].dump());
    }

    std::string spell(const Json& operand) const {
        if (!operand.contains("register")) return text_at(operand, "value");
        return mir::register_name(target_, operand["register"].get<int>()) + ':' + text_at(operand, "value");
    }

    void add_line(std::string line, const Json& object, std::initializer_list<std::string_view> shown) {
        constexpr std::size_t column = 48;
        std::vector<std::string> rest;
        Json details = Json::object();
        for (const auto& [key, value] : object.items()) {
            const bool says_nothing =
                std::ranges::count(shown, key) > 0 || (value.is_array() && value.empty() && key != "clobbers");
            if (key == "position") {
                rest.push_back(fmt::format("@{}:{}", value[0].dump(), value[1].dump()));
            } else if (!says_nothing) {
                details[key] = value;
            }
        }
        if (!details.empty()) rest.push_back(details.dump(-1, ' ', true, Json::error_handler_t::replace));
        if (!rest.empty()) line = fmt::format("{:{}} {}", line, column - 1, fmt::join(rest, " "));
        text_.append(line) += '\n';
    }

    void add_function(Json& function) {
        std::vector<std::string> parameters;
        for (const Json& parameter : function["parameters"]) parameters.push_back(spell(parameter));
        std::string heading = fmt::format("\nfunction {}({})", text_at(function, "name"), fmt::join(parameters, ", "));
        if (function.contains("link")) heading += ", returns to " + spell(function["link"]);
        add_line(heading, function, {"name", "parameters", "link", "usable", "slots", "values", "variables", "blocks"});
        for (const Json& slot : function["slots"]) add_line("    slot " + sized(slot), slot, {"name", "words"});
        add_values(function["values"]);
        for (const Json& each : function["variables"])
            add_line("    variable " + text_at(each, "name"), each, {"name"});
        for (Json& block : function["blocks"]) {
            add_line(text_at(block, "name") + ':', block, {"name", "instructions", "terminator"});
            for (Json& instruction : block["instructions"]) add_instruction(instruction);
            add_instruction(block["terminator"]);
        }
    }

    /// Those with nothing but a name share a line.
    void add_values(const Json& values) {
        constexpr std::size_t full = 100;
        for (auto first = values.begin(); first != values.end();) {
            std::string line = "    values " + text_at(*first, "name");
            auto next = first + 1;
            for (; first->size() == 1 && next != values.end() && next->size() == 1 && line.size() < full; ++next)
                line += ' ' + text_at(*next, "name");
            add_line(line, *first, {"name"});
            first = next;
        }
    }

    /// What the line has not shown is found by reading it. A null takes back a key that it seemed to show.
    void add_instruction(Json& instruction) {
        const std::string line = text_at(instruction, "text");
        const Json shown = parse_mir_instruction(line, target_);
        for (const auto& [key, value] : shown.items()) {
            if (instruction[key] == value) instruction.erase(key);
        }
        add_line("    " + line, instruction, {"kind", "text", "writes", "clobbers"});
    }

    const Target& target_;
    std::string text_;
};

/// One line, taken apart.
struct MirLine {
    std::string_view word, rest, whole;
    Json details = Json::object();  ///< With the position.

    MirLine(std::string_view text, std::size_t number) {
        const std::size_t end = std::min(text.find_first_of("{;"), text.size());
        if (text.substr(end).starts_with('{')) details = parse_details(text.substr(end));
        whole = trim(text.substr(0, end));
        take_position();
        word = whole.substr(0, whole.find_first_of(" \t"));
        rest = trim(whole.substr(word.size()));
        details[Field::line_key] = number;
    }

    /// The keys that the line shows, and those in its braces.
    Json with(Json shown) const {
        shown.update(details);
        return shown;
    }

private:
    static Json parse_details(std::string_view text) try {
        return parse_document(text);
    } catch (const Refusal& refusal) {
        throw tac::Malformed{refusal.message};
    }

    void take_position() {
        const std::size_t at = whole.rfind('@'), colon = whole.rfind(':');
        if (at == std::string_view::npos || colon == std::string_view::npos || colon < at) return;
        if (!starts_number(whole.substr(at + 1))) return;
        details["position"] = {number_in(whole.substr(at + 1, colon - at - 1)), number_in(whole.substr(colon + 1))};
        whole = trim(whole.substr(0, at));
    }
};

class MirTextParser {
public:
    explicit MirTextParser(mir::InstructionSets sets) : sets_(sets) {}

    Json run(std::string_view text) && {
        std::uint32_t number = 0;
        try {
            for (const std::string_view each : split_lines(text)) {
                ++number;
                const MirLine line(each, number);
                if (!line.whole.empty()) add(line);
            }
        } catch (const tac::Malformed& mistake) {
            throw Refusal{{number, 1}, mistake.message};
        }
        for (Json& function : module_["functions"]) {
            for (Json& block : function["blocks"]) end_block(block);
        }
        return std::move(module_);
    }

private:
    /// What the lines add to is no matter for the braces.
    static Json with_lists(Json object, std::initializer_list<const char*> keys) {
        for (const char* key : keys) object[key] = Json::array();
        return object;
    }

    static Json& last_of(Json& list, const char* complaint) {
        if (list.empty()) throw tac::Malformed{complaint};
        return list.back();
    }
    Json& function() { return last_of(module_["functions"], "this belongs in a function"); }

    void add(const MirLine& line) {
        if (!target_) return start(line);
        if (line.rest.empty() && line.word.ends_with(':')) {
            const Json block = line.with({{"name", line.word.substr(0, line.word.size() - 1)}});
            function()["blocks"].push_back(with_lists(block, {"instructions"}));
        } else if (line.word == "global") {
            module_["globals"].push_back(sized(line));
        } else if (line.word == "data") {
            module_["data"].push_back(line.details);
        } else if (line.word == "function") {
            module_["functions"].push_back(with_lists(heading(line), {"slots", "values", "variables", "blocks"}));
        } else if (line.word == "slot") {
            function()["slots"].push_back(sized(line));
        } else if (line.word == "values") {
            for (const std::string_view name : cut_at(line.rest, ' '))
                function()["values"].push_back(line.with({{"name", name}}));
        } else if (line.word == "variable") {
            function()["variables"].push_back(line.with({{"name", line.rest}}));
        } else {
            Json& block = last_of(function()["blocks"], "an instruction needs a label before it");
            block["instructions"].push_back(line.with(parse_mir_instruction(line.whole, *target_)));
        }
    }

    void start(const MirLine& line) {
        if (line.word == "*")
            throw tac::Malformed{"this dump is only for people; --stop-after writes 'mir' that reads back"};
        const Pieces words = cut_at(line.rest, ' ');
        if (!words.empty()) {
            // First of all, since a later version may go on in any way.
            const Json heading = line.with({{"version", number_in(words[0])}});
            Field(heading, "")["version"].check_version(newest_mir_version);
        }
        if (words.size() != 3) throw tac::Malformed{"expected 'mir VERSION TARGET STAGE'"};
        module_ = line.with({{"version", number_in(words[0])}, {"target", words[1]}, {"stage", words[2]}});
        module_ = with_lists(module_, {"globals", "data", "functions"});
        target_ = instruction_set_of(Field(module_, ""), sets_).target;
    }

    /// `name[words]`
    static Json sized(const MirLine& line) {
        std::string_view name = line.rest;
        const std::string_view words = take_enclosed_end(name, '[', ']');
        return line.with({{"name", name}, {"words", words.empty() ? 1 : number_in(words)}});
    }

    /// `f(a, b), returns to link`
    Json heading(const MirLine& line) const {
        const std::size_t close = std::min(line.rest.find(')'), line.rest.size());
        std::string_view name = line.rest.substr(0, close + 1);
        const Pieces parameters = cut_at(take_enclosed_end(name, '(', ')'), ',');
        const Pieces link = cut_at(line.rest.substr(std::min(close + 1, line.rest.size())), ' ');
        if (!link.empty() && !matches(link, ", returns to _"))
            throw tac::Malformed{"expected 'function NAME(PARAMETERS), returns to LINK'"};
        const auto operand = [&](std::string_view word) { return parse_mir_register(word, *target_); };
        return line.with({{"name", name},
                          {"parameters", array_of(parameters, operand)},
                          {"link", link.empty() ? Json() : operand(link.back())}});
    }

    static void end_block(Json& block) {
        if (block["instructions"].empty()) Field(block, "").refuse("this block is empty");
        Json last = block["instructions"].back();
        block["instructions"].erase(block["instructions"].size() - 1);
        block["terminator"] = std::move(last);
    }

    mir::InstructionSets sets_;
    const Target* target_ = nullptr;
    Json module_;
};

}  // namespace

bool looks_like_mir_text(std::string_view text) {
    text = trim(text);
    while (text.starts_with(';')) text = trim(text.substr(std::min(text.find('\n'), text.size())));
    constexpr std::string_view opening = "mir ";
    return text.starts_with("* mir, ") || (text.starts_with(opening) && starts_number(text.substr(opening.size())));
}

std::string write_mir_text(const AnyIr& ir) {
    Json document{{"version", 1}};
    add_mir(document, ir, "");
    return MirTextWriter(*ir.target()).run(std::move(document));
}

AnyIr read_mir_text(std::string_view text, mir::InstructionSets sets) {
    const Json document = MirTextParser(sets).run(text);
    return read_mir(Field(document, ""), sets);
}

}  // namespace cminus::json
