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

#include "ir/ast/ast.hpp"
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
    std::span<const ast::Provided> provided;
    std::size_t longest_spelling = SIZE_MAX;      ///< Of a name or a string.
    std::string_view negative_subscript_message;  ///< If there is one, it ends the program in place of a fault.

    bool provides(std::string_view function) const;
};

const Rules& rules_of(Language language);

/// The rules of the language being read, and the way to complain about a breach of them.
class Dialect {
public:
    /// The front end's language must be settled.
    explicit Dialect(FrontEnd& front_end);

    std::string_view name() const { return name_of(*front_end_.language); }
    const Rules& rules() const { return rules_; }
    Diagnostics& diagnostics() const { return front_end_.diagnostics; }

    /// Whether the language has the feature, if only as an extension.
    bool has(Feature feature) const { return standard_[bit(feature)] || extensions_[bit(feature)]; }
    bool is_standard(Feature feature) const { return standard_[bit(feature)]; }

    /// Records a use of the feature: an error if the language lacks it, and a warning at the first use of an extension.
    /// The warning ends with the `remark`. Gives `has(feature)`.
    bool allow(Feature feature, Position position, std::string_view remark = "") const {
        if (!is_standard(feature)) complain(feature, position, remark);
        return has(feature);
    }

    void error(Position position, std::string message, std::vector<Note> notes = {}) const {
        diagnostics().error(position, std::move(message), std::move(notes));
    }

    /// Does the work, and takes back whatever it had to say.
    template <class Work>
    void silently(Work work) const {
        const Diagnostics said = front_end_.diagnostics;
        const FeatureSet used = front_end_.extensions_used;
        work();
        front_end_.diagnostics = said;
        front_end_.extensions_used = used;
    }

private:
    static constexpr std::size_t bit(Feature feature) { return static_cast<std::size_t>(feature); }
    void complain(Feature feature, Position position, std::string_view remark) const;

    FrontEnd& front_end_;
    const Rules& rules_;
    FeatureSet standard_, extensions_;
};

}  // namespace cminus::front
