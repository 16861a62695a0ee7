// What the readers of JSON share. Another program wrote it, so nothing in it is trusted.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ir/diagnostics.hpp"
#include "ir/json/parts.hpp"
#include "ir/three_address/builder.hpp"
#include "ir/three_address/spelling.hpp"
#include "support/text.hpp"

namespace cminus::json {

/// A JSON value that knows its path in the document, for messages.
class Field {
public:
    /// An object that was made from a line of text has that line's number under this key.
    static constexpr const char* line_key = "line of the text";

    Field(const Json& value, std::string path, std::uint32_t line = 0)
        : value_(&value), path_(std::move(path)), line_(line) {
        if (value.contains(line_key) && value[line_key].is_number_unsigned())
            line_ = value[line_key].get<std::uint32_t>();
    }

    const Json& value() const { return *value_; }
    [[noreturn]] void refuse(std::string_view complaint) const {
        if (line_ != 0) throw Refusal{{line_, 1}, std::string(complaint)};
        throw Refusal{{}, fmt::format("{}{}{}", path_, path_.empty() ? "" : ": ", complaint)};
    }
    [[noreturn]] void refuse_text(std::string_view complaint) const {
        refuse(fmt::format("'{}' {}", printable(text()), complaint));
    }

    bool has(const char* key) const {
        if (!value_->is_object()) refuse("expected an object");
        return value_->contains(key) && !value_->at(key).is_null();
    }
    Field operator[](const char* key) const {
        if (!has(key)) refuse(fmt::format("'{}' is missing", key));
        return {value_->at(key), path_ + '.' + printable(key), line_};
    }
    /// Empty if the key is missing.
    std::vector<Field> list(const char* key) const {
        std::vector<Field> items;
        if (!has(key)) return items;
        const Field array = (*this)[key];
        if (!array.value_->is_array()) array.refuse("expected an array");
        for (const Json& item : *array.value_)
            items.emplace_back(item, fmt::format("{}[{}]", array.path_, items.size()), line_);
        return items;
    }
    std::vector<Field> list(const char* key, std::size_t count) const {
        std::vector<Field> items = list(key);
        if (items.size() != count) refuse(fmt::format("expected {} in '{}', not {}", count, key, items.size()));
        return items;
    }
    bool flag(const char* key) const {
        if (has(key) && !value_->at(key).is_boolean()) (*this)[key].refuse("expected true or false");
        return has(key) && value_->at(key).get<bool>();
    }

    template <class Number = Word>
    Number integer() const {
        if (!value_->is_number_integer()) refuse("expected an integer");
        const bool fits = value_->is_number_unsigned() ? std::in_range<Number>(value_->get<std::uint64_t>())
                                                       : std::in_range<Number>(value_->get<Word>());
        if (!fits) refuse("this integer is out of range");
        return static_cast<Number>(value_->get<Word>());
    }
    Word within(Word least, Word most) const {
        if (integer() < least || integer() > most)
            refuse(fmt::format("expected from {} to {}, not {}", least, most, integer()));
        return integer();
    }
    void check_version(int newest) const {
        if (integer() > newest)
            refuse(fmt::format("format version {} is newer than this compiler, which reads up to version {}", integer(),
                               newest));
        if (integer() < 1) refuse("format versions start at 1");
    }
    const std::string& text() const {
        if (!value_->is_string()) refuse("expected a string");
        return value_->get_ref<const std::string&>();
    }
    /// The reverse of `from_bytes`.
    std::string bytes() const {
        std::string result;
        for (auto c = text().begin(); c != text().end(); ++c) {
            const auto lead = static_cast<unsigned char>(*c);
            if (lead > 0xC3) refuse("a string holds bytes, which are code points up to U+00FF");
            result += static_cast<char>(lead < 0x80 ? lead : lead << 6 | (*++c & 0x3F));
        }
        return result;
    }
    /// The place of its text among the words.
    template <class Enum, class Words>
    Enum choice(const Words& words) const {
        const auto found = std::find(words.begin(), words.end(), text());
        if (found == words.end()) refuse(fmt::format("expected one of {}", fmt::join(words, ", ")));
        return static_cast<Enum>(found - words.begin());
    }
    template <class Enum, class Words>
    Enum choice(const char* key, const Words& words, Enum usual) const {
        return has(key) ? (*this)[key].template choice<Enum>(words) : usual;
    }
    template <class Enum>
    Enum one_of() const {
        return choice<Enum>(tac::spellings(Enum{}));
    }
    template <class Enum>
    std::optional<Enum> maybe(const char* key) const {
        return has(key) ? std::optional((*this)[key].template one_of<Enum>()) : std::nullopt;
    }
    std::pair<std::uint32_t, std::uint32_t> two_numbers(const char* key) const {
        if (!has(key)) return {};
        const std::vector<Field> both = list(key, 2);
        return {both[0].integer<std::uint32_t>(), both[1].integer<std::uint32_t>()};
    }
    Position position() const {
        const auto [line, column] = two_numbers("position");
        return {line, column};
    }

    /// Reads each item of a list, and blames it for what the builder refuses meanwhile.
    template <class Read>
    void each(const char* key, Read read) const {
        for (const Field& item : list(key)) {
            try {
                read(item);
            } catch (const tac::Malformed& mistake) {
                item.refuse(mistake.message);
            }
        }
    }

private:
    const Json* value_;
    std::string path_;
    std::uint32_t line_;
};

/// Throws `Refusal`, as all here do.
Json parse_document(std::string_view text);

// The parts that `tac` and `mir` have in common.
runtime::Machine machine_in(const Field& module);
runtime::Import c_function_in(const Field& in);
tac::SourceType source_type_in(const Field& owner);
tac::BranchCounts branch_counts_in(const Field& branch);

/// `tac` or `ssa`, not yet verified. It may also throw `tac::Malformed`.
AnyIr read_three_address_code(const Field& root);

}  // namespace cminus::json
