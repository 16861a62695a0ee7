// How much room one compilation may take. A pass asks here before it copies code or makes a frame larger. The driver
// decides the answers beforehand, by trying an allowance and measuring the result (driver/fitting.hpp).
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace cminus {

/// How far a function goes to keep its frame small. Each includes the ones before it.
enum class Thrift : std::uint8_t {
    none,
    no_inlining,  ///< No other function's values move into it.
    no_keeping,   ///< It computes or loads a value again, and does not keep it for later.
};

/// The worth of a copy is the steps that it should save, for each instruction that it adds.
/// The small copies that nearly always pay have this worth, so they are the last to be refused.
constexpr double routine_worth = std::numeric_limits<double>::max();

/// Starts the remark that says that the allowance made a difference. `cminus-lab` looks for it.
constexpr std::string_view held_back_notice = "the size budget held the optimiser back";

/// By default it allows everything.
struct Allowance {
    double least_worth = 0;
    std::int64_t spare_words = 0;          ///< For copies that are worth less.
    std::map<std::string, Thrift> thrift;  ///< By the name of the function.
    bool all_frames_on_stack = false;

    bool limits_code() const { return least_worth > 0; }
    bool limits_data() const { return !thrift.empty() || all_frames_on_stack; }
};

class Budget {
public:
    struct Copy {
        double worth;
        std::int64_t words;  ///< An estimate.
    };

    Budget() = default;
    explicit Budget(Allowance allowance) : allowance_(std::move(allowance)) {}

    const Allowance& allowance() const { return allowance_; }

    /// Whether the pass may make the copy. If so, it must.
    bool grant(Copy copy);
    const std::vector<Copy>& granted() const { return granted_; }

    Thrift thrift_of(const std::string& function) const;

    /// Every call of itself in this function has been inlined, so one frame now serves twice as many levels.
    void note_inlined_into_itself(const std::string& function);
    std::int64_t levels_per_frame(const std::string& function) const;

private:
    Allowance allowance_;
    std::int64_t spare_words_spent_ = 0;
    std::vector<Copy> granted_;
    std::map<std::string, std::int64_t> levels_per_frame_;
};

}  // namespace cminus
