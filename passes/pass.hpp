// What a pass sees of the compiler around it. passes/table.def lists the passes.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ir/position.hpp"
#include "ir/target.hpp"
#include "passes/budget.hpp"

namespace cminus {

struct FrontEnd;
struct Profiling;

enum class Changed : bool { no, yes };

constexpr Changed changed_if(bool condition) { return condition ? Changed::yes : Changed::no; }
constexpr Changed& operator|=(Changed& changed, Changed more) {
    return changed = more == Changed::yes ? more : changed;
}

struct Remark {
    bool done = true;
    Position position;
    std::string message;
    std::string rule;  ///< The row that fired, for a pass that is a table of rules.
};

/// What a pass of several phases knows of one function after one of them.
struct Phase {
    std::string name, function, state;
};

/// Whatever a pass likes to count, by name.
using Counters = std::map<std::string, std::int64_t>;

/// What a pass did, and what it could not do and why. Remarks are kept only when someone has asked for them.
class Remarks {
public:
    explicit Remarks(bool wanted, bool phases_wanted = false) : wanted_(wanted), phases_wanted_(phases_wanted) {}

    /// The message is its parts joined, so that nothing is built when nobody listens.
    template <class... Parts>
    void done(Position position, const Parts&... parts) {
        if (wanted_) add(true, position, {parts...}, "");
    }
    template <class... Parts>
    void missed(Position position, const Parts&... parts) {
        if (wanted_) add(false, position, {parts...}, "");
    }
    void fired(Position position, std::string_view rule) {
        if (wanted_) add(true, position, {"rule ", rule}, rule);
    }
    void count(std::string_view counter, std::int64_t more = 1) {
        if (wanted_) counters_[std::string(counter)] += more;
    }

    /// For a pass whose reasons take work to find.
    bool wanted() const { return wanted_; }

    template <class Describe>
    void phase(std::string_view name, const std::string& function, Describe&& describe) {
        if (phases_wanted_) phases_.push_back({std::string(name), function, describe()});
    }

    const std::vector<Remark>& all() const { return remarks_; }
    const Counters& counters() const { return counters_; }
    const std::vector<Phase>& phases() const { return phases_; }

private:
    void add(bool done, Position position, std::initializer_list<std::string_view> parts, std::string_view rule);

    bool wanted_, phases_wanted_;
    std::vector<Remark> remarks_;
    Counters counters_;
    std::vector<Phase> phases_;
};

/// The thresholds of one run of a pass: its row's defaults, overridden as in `inline:size=40`.
using Parameters = std::vector<std::pair<std::string, std::int64_t>>;

/// What becomes of the output of a target other than TM.
struct OutputOptions {
    bool is_whole_program = true;  ///< If not, the user links it: it may lack `main`, and SysY's library is theirs.
    bool exports = false;          ///< Whether C may call its functions although it has a `main`.
    bool may_call_c = true;        ///< Beyond the harmless functions.
    bool for_debugger = false;
};

struct Context {
    FrontEnd& front_end;  ///< The source text, the language options and the diagnostics.
    Remarks& remarks;
    const Parameters& parameters;
    Budget& budget;
    const Target& target;
    OutputOptions output = {};
    const Profiling* profiling = nullptr;  ///< Null unless a profile is to be made or used.

    /// The name must be in the pass's row.
    std::int64_t parameter(std::string_view name) const;

    /// Asks the budget for a copy. If it is refused, a remark says that there is no room for `what`.
    bool may_copy(Budget::Copy copy, Position position, std::string_view what);

    /// Whether the function may keep more values than its source does. If not, a remark says so.
    bool may_keep_values(const std::string& function, Position position);
};

}  // namespace cminus
