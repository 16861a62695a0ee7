// What `-v`, `--remarks`, `--time-passes` and `--stats` say about the passes, all on standard error.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "driver/cli/invocation.hpp"
#include "driver/compile.hpp"
#include "driver/selection.hpp"

namespace spdlog {
class logger;
}

namespace cminus {

class PassLog {
public:
    PassLog(const LogOptions& options, std::span<const Step> steps, std::string file);

    void before(const Step& step) const;
    void after(const PassResult& result);
    void finish(const AnyIr& ir) const;

private:
    /// Over all runs of one pass.
    struct Totals {
        std::string name;
        int runs = 0, changes = 0;
        std::size_t done = 0, missed = 0;
        Seconds time{0};
        Counters counters;
    };

    /// One that waits to be written as JSON.
    struct Kept {
        const Step* step;
        Remark remark;
    };

    void print_remark(const Step& step, const Remark& remark) const;
    void print_remarks_as_json() const;
    void print_times() const;
    void print_counts(const AnyIr& ir) const;

    const LogOptions& options_;
    Selection remarked_;
    std::string file_;
    std::shared_ptr<spdlog::logger> logger_;
    std::vector<Totals> totals_;
    std::vector<Kept> kept_;
};

}  // namespace cminus
