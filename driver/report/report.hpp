// `--report`: watches a compilation, and writes it up as one HTML page. The page itself is in page/, and
// page/model.js describes the data that this gives it.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "driver/compile.hpp"
#include "driver/fates.hpp"
#include "driver/report/request.hpp"

namespace cminus {

class PipelineReport {
public:
    /// With the program's input, it also measures the program after each pass.
    PipelineReport(const ReportRequest& asked, const Compilation& compilation, const Pipeline& pipeline,
                   const std::optional<std::string>& input);
    ~PipelineReport();

    void after(const PassResult& result);
    /// The page's data, as JSON. The compilation need not have succeeded. If a pass failed, `failure` is what is to be
    /// said of that.
    std::string finish(const FunctionFates& fates, const std::string& failure = "");

private:
    class Recorder;
    std::unique_ptr<Recorder> recorder_;
};

/// The page of one pipeline's data, or of two side by side.
std::string as_page(const std::vector<std::string>& reports);

}  // namespace cminus
