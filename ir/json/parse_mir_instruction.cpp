// The reverse of ir/mir/print.cpp, for one instruction:
//
//     LD r1:x, @a+2(r0:i)    =>    {"op": "LD", "r": {"value": "x", "register": 1}, "symbol": "@a", "d": 2, "s": ...}
//
// No word is reserved, since a program may call a variable `to` or `fault`. So the forms go by where their commas and
// spaces are.
#include "ir/json/mir_words.hpp"
#include "ir/json/pieces.hpp"

namespace cminus::json {
namespace {

class InstructionParser {
public:
    InstructionParser(std::string_view line, const Target& target) : line_(line), target_(target) {}

    Json run() && {
        const Pieces words = cut_at(line_, ' ');
        expect(!words.empty());
        const std::string_view op = words.front(), rest = trim(line_.substr(op.size()));
        keys_ = {{"op", op}, {"d", 0}};
        if (std::ranges::count(target_.branch_names, op) > 0) {
            test(cut_at(rest, ','));
        } else if (op == "call") {
            call(rest);
        } else if (op == "tail") {
            tail_call(rest);
        } else if (op == "table") {
            table(cut_at(rest, ','));
        } else if (op == "return") {
            leave(rest);
        } else if (!is_fixed_phrase(words)) {
            operation(cut_at(rest, ','));
        }
        return std::move(keys_);
    }

private:
    void expect(bool holds) const {
        if (!holds) throw tac::Malformed{fmt::format("'{}' is no instruction", printable(line_))};
    }

    void put(const char* key, std::string_view word) { keys_[key] = parse_mir_register(word, target_); }

    bool is_fixed_phrase(const Pieces& words) {
        if (matches(words, "jump _")) {
            keys_["labels"] = Json::array({words[1]});
        } else if (matches(words, "halt with _")) {
            put("r", words[2]);
        } else if (matches(words, "_ fault")) {
            if (std::ranges::count(runtime::fault_words, words[0]) == 0) return false;
            keys_.update({{"op", "halt"}, {"fault", words[0]}});
        } else if (matches(words, "move _ from _")) {
            put("r", words[1]);
            put("s", words[3]);
            if (keys_["r"].contains("value"))
                keys_["s"] = {{"value", keys_["r"]["value"]}, {"register", keys_["s"]["register"]}};
        } else if (matches(words, "spill _ to _") || matches(words, "reload _ from _")) {
            expect(words[3].starts_with('%'));
            put("r", words[1]);
            keys_["slot"] = words[3].substr(1);
        } else if (matches(words, "make _")) {
            keys_["op"] = "reload";
            put("r", words[1]);
        } else if (matches(words, "push frame") || matches(words, "pop frame")) {
            keys_.update({{"op", "move_stack"}, {"way", words[0]}});
        } else if (matches(words, "start the stack at _")) {
            keys_.update({{"op", "move_stack"}, {"way", "start"}, {"d", number_in(words[4])}});
        } else {
            return matches(words, "halt");
        }
        return true;
    }

    /// `r`, `r, s, t`, `r, s, 5` or `r, ADDRESS`.
    void operation(const Pieces& operands) {
        expect(!operands.empty() && operands.size() <= 3);
        for (std::size_t i = 0; i < operands.size(); ++i) {
            if (i > 0 && (starts_number(operands[i]) || starts_symbol(operands[i]))) {
                address(operands[i]);
            } else {
                put(std::array{"r", "s", "t"}[i], operands[i]);
            }
        }
    }

    /// `@table+1(s)[t]`, or once frames are placed `2(s) <@table>[t]`.
    void address(std::string_view text) {
        const std::size_t index = std::min(text.rfind('['), text.size());
        std::string_view brackets = text.substr(index);
        if (text.ends_with(']')) {
            put("t", take_enclosed_end(brackets, '[', ']'));
            text = text.substr(0, index);
        }
        std::string_view symbol = take_enclosed_end(text, '<', '>');
        if (const std::string_view base = take_enclosed_end(text, '(', ')'); !base.empty()) put("s", base);
        if (starts_symbol(text)) {
            symbol = text.substr(0, text.find_first_of("+-"));
            text.remove_prefix(symbol.size());
        }
        if (!symbol.empty()) keys_["symbol"] = symbol;
        if (!text.empty()) keys_["d"] = number_in(text);
    }

    /// `f(a, b)` or `r = f(a, b)`.
    void call(std::string_view text) {
        expect(text.ends_with(')'));
        const Pieces arguments = cut_at(take_enclosed_end(text, '(', ')'), ',');
        keys_["args"] = array_of(arguments, [&](std::string_view each) { return parse_mir_register(each, target_); });
        const Pieces words = cut_at(text, ' ');
        expect(matches(words, "_") || matches(words, "_ = _"));
        if (words.size() > 1) put("r", words.front());
        keys_["callee"] = words.back();
    }

    /// `call f(a, b), returning to s`
    void tail_call(std::string_view text) {
        constexpr std::string_view opening = "call ";
        const std::size_t close = text.find(')');
        expect(text.starts_with(opening) && close != std::string_view::npos);
        keys_.update({{"kind", "tail_call"}, {"op", "call"}});
        call(text.substr(opening.size(), close + 1 - opening.size()));
        const Pieces words = cut_at(text.substr(close + 1), ' ');
        expect(words.empty() || matches(words, ", returning to _"));
        if (!words.empty()) put("s", words.back());
    }

    /// `r from d`, and then the labels.
    void table(const Pieces& parts) {
        const Pieces words = parts.empty() ? Pieces() : cut_at(parts.front(), ' ');
        expect(matches(words, "_ from _"));
        put("r", words[0]);
        keys_.update({{"d", number_in(words[2])}, {"labels", Pieces(parts.begin() + 1, parts.end())}});
    }

    /// Nothing, `t`, `to LINK` or `t to LINK`, where the link is a register or the address of a slot.
    void leave(std::string_view text) {
        const std::size_t reminder = std::min(text.find(" <"), text.size());
        const Pieces words = cut_at(text.substr(0, reminder), ' ');
        expect(words.size() <= 1 || matches(words, "to _") || matches(words, "_ to _"));
        if (words.size() % 2 == 1) put("t", words.front());
        if (words.size() < 2) return;
        const std::string_view link = text.substr(static_cast<std::size_t>(words.back().data() - text.data()));
        if (!starts_number(link) && !starts_symbol(link)) return put("s", link);
        address(link);
        expect(keys_.contains("symbol"));
        keys_["slot"] = keys_["symbol"].get<std::string>().substr(1);
        keys_.erase("symbol");
    }

    /// What is compared, and then what follows if the relation holds.
    void test(Pieces parts) {
        expect(parts.size() >= 2);
        if (const Pieces words = cut_at(parts.back(), ' '); matches(words, "exact for _ - _")) {
            keys_["exact"] = true;
            put("s", words[2]);
            register_or_number("t", "d", words[4]);
            parts.pop_back();
        }
        outcome(parts.back());
        parts.pop_back();

        if (parts.size() == 3 && parts.back() == "unsigned") {
            keys_["operands"] = "unsigned";
            parts.pop_back();
        }
        expect(parts.size() == 1 || parts.size() == 2);
        put("r", parts.front());
        if (parts.size() == 1) return;
        if (parts.back() == "the stack's limit") {
            keys_["operands"] = "stack_limit";
        } else {
            register_or_number("s", "bound", parts.back());
        }
        if (keys_.contains("bound") && keys_["bound"] == 0) keys_.erase("bound");
    }

    void outcome(std::string_view text) {
        const Pieces words = cut_at(text, ' ');
        if (matches(words, "_ else _")) {
            keys_.update({{"kind", "branch"}, {"labels", Json::array({words[0], words[2]})}});
        } else if (words.front() == "return") {
            keys_["kind"] = "return_if";
            leave(trim(text.substr(words.front().size())));
        } else {
            expect(text == "fault");
            keys_["kind"] = "check";
        }
    }

    void register_or_number(const char* register_key, const char* number_key, std::string_view word) {
        if (!starts_number(word)) return put(register_key, word);
        keys_[number_key] = number_in(word);
    }

    std::string_view line_;
    const Target& target_;
    Json keys_;
};

}  // namespace

/// No value has the name of a register: see `mir::Printer`.
Json parse_mir_register(std::string_view word, const Target& target) {
    const std::size_t colon = word.find(':');
    Json operand = Json::object();
    if (colon != std::string_view::npos) operand["value"] = word.substr(colon + 1);
    for (int number = 0; number < target.register_count; ++number) {
        if (mir::register_name(target, number) != word.substr(0, colon)) continue;
        operand["register"] = number;
        return operand;
    }
    if (colon == std::string_view::npos) return {{"value", word}};
    throw tac::Malformed{fmt::format("'{}' is no register of this machine", printable(word.substr(0, colon)))};
}

Json parse_mir_instruction(std::string_view line, const Target& target) {
    return InstructionParser(line, target).run();
}

}  // namespace cminus::json
