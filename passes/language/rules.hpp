// A language is a row of rules here and a column of features.def. The passes ask about features, and never which
// language they are reading.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ir/tokens/tokens.hpp"
#include "passes/language/front_end.hpp"
#include "runtime/interface.hpp"

namespace cminus::front {

enum class Feature : std::uint8_t {
#define FEATURE(name, ...) name,
#include "passes/language/features.def"
#undef FEATURE
};

struct Rules {
    runtime::Machine machine;
    Bounds bounds;
    std::span<const tokens::Kind> keywords;
};

/// The rules of the language being read, and the way to complain about a breach of them.
class Dialect {
public:
    /// The front end's language must be settled.
    explicit Dialect(FrontEnd& front_end);

    std::string_view name() const { return name_of(*front_end_.language); }
    const Rules& rules() const { return rules_; }
    Diagnostics& diagnostics() const { return front_end_.diagnostics; }

    /// Whether the language has the feature, if only as an extension.
    bool has(Feature feature) const { return (standard_ | extensions_) & bit(feature); }
    bool is_standard(Feature feature) const { return standard_ & bit(feature); }

    /// Records a use of the feature: an error if the language lacks it, and a warning at the first use of an extension.
    /// Gives `has(feature)`.
    bool allow(Feature feature, Position position) const {
        if (!is_standard(feature)) complain(feature, position);
        return has(feature);
    }

    void error(Position position, std::string message, std::vector<Note> notes = {}) const {
        diagnostics().error(position, std::move(message), std::move(notes));
    }

private:
    static constexpr std::uint64_t bit(Feature feature) { return std::uint64_t{1} << static_cast<int>(feature); }
    void complain(Feature feature, Position position) const;

    FrontEnd& front_end_;
    const Rules& rules_;
    std::uint64_t standard_ = 0, extensions_ = 0;
};

}  // namespace cminus::front
