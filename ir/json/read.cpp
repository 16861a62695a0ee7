// The envelope of a document that is read: which IR it holds, and what an outside pass has to say besides.
#include "ir/json/json.hpp"
#include "ir/json/mir_words.hpp"

namespace cminus::json {
namespace {

std::vector<std::string> texts_in(const Field& in, const char* key) {
    std::vector<std::string> texts;
    for (const Field& each : in.list(key)) texts.push_back(each.text());
    return texts;
}

Exchange read_request(const Field& in) { return {texts_in(in, "needs"), texts_in(in, "analyses"), in.flag("stays")}; }

/// It may still have what was lent, from a pass that gives back all that it got.
Exchange read_report(const Field& in) {
    constexpr Word most = Word{1} << 48;  // So that the sums of counters cannot overflow.
    Exchange exchange{.repair = in.flag("repair")};
    for (const Field& remark : in.list("remarks"))
        exchange.remarks.push_back({remark.flag("missed"), remark.position(), remark["message"].text()});
    if (!in.has("counters")) return exchange;
    const Field counters = in["counters"];
    if (!counters.value().is_object()) counters.refuse("expected an object");
    for (const auto& [name, count] : counters.value().items())
        exchange.counters.emplace_back(name, counters[name.c_str()].within(-most, most));
    return exchange;
}

}  // namespace

bool looks_like_json(std::string_view text) {
    text = trim(text);
    return text.starts_with('{') && trim(text.substr(1)).starts_with('"');
}

Document read(std::string_view text, mir::InstructionSets sets) try {
    const Json parsed = parse_document(text);
    const Field root(parsed, "");
    Document document;
    if (root.has("exchange")) {
        root["exchange"]["version"].check_version(exchange_version);
        if (!root.has("ir")) return {std::nullopt, read_request(root["exchange"])};
        document.exchange = read_report(root["exchange"]);
    }
    document.ir = root["ir"].text() == name_of(IrKind::mir) ? read_mir(root, sets) : read_three_address_code(root);
    return document;
} catch (const tac::Malformed& mistake) {
    throw Refusal{{}, mistake.message};
}

}  // namespace cminus::json
