// An experiment as an SVG chart: groups of horizontal bars, with steps in the left panel and size in the right.
// Every bar is relative to the baseline, so that programs of any length share one scale.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "support/text.hpp"
#include "tools/common/markup.hpp"
#include "tools/lab/output.hpp"

namespace cminus::lab {
namespace {

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
constexpr std::array palette{"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#777777"};

constexpr double margin = 20;
constexpr double bar_pitch = 14;
constexpr double group_gap = 8;
constexpr double panel_width = 360;
constexpr double figure_width = 70;  ///< Of a panel, for the figure after the longest bar.
constexpr double letter_width = 7.5;
constexpr std::size_t longest_label = 40;

struct Bar {
    std::optional<Score> score;
    std::optional<Score> baseline;
};

struct BarGroup {
    std::string label;
    std::vector<Bar> bars;
};

/// A group for each program, with a bar for each pipeline.
std::vector<BarGroup> groups_by_program(const Experiment& experiment) {
    const Series& baseline = experiment.series.front();
    std::vector<BarGroup> groups{{"geometric mean"}};
    for (const std::string& program : experiment.programs) groups.push_back({program});
    for (const Series& series : experiment.series) {
        groups[0].bars.push_back({series.mean(), baseline.mean()});
        for (std::size_t program = 0; program < experiment.programs.size(); ++program) {
            groups[program + 1].bars.push_back(
                {series.measurements[program].score, baseline.measurements[program].score});
        }
    }
    return groups;
}

/// One bar for each pipeline but the baseline.
std::vector<BarGroup> groups_by_pipeline(const Experiment& experiment) {
    std::vector<BarGroup> groups;
    for (std::size_t index = 1; index < experiment.series.size(); ++index) {
        const Series& series = experiment.series[index];
        groups.push_back({series.pipeline.name, {{series.mean(), experiment.series.front().mean()}}});
    }
    return groups;
}

class Chart {
public:
    explicit Chart(const Experiment& experiment)
        : experiment_(experiment),
          shows_change_(experiment.view == Experiment::View::against_baseline),
          groups_(shows_change_ ? groups_by_pipeline(experiment) : groups_by_program(experiment)) {
        std::size_t letters = 0;
        for (const BarGroup& group : groups_) letters = std::max(letters, std::min(group.label.size(), longest_label));
        panels_left_ = 2 * margin + letter_width * static_cast<double>(letters);
    }

    std::string draw() && {
        text(margin, 30, experiment_.title, R"(font-size="16" font-weight="bold")");
        const double top = (shows_change_ ? 40 : draw_legend(56)) + 34;
        const double bottom = draw_labels(top);
        draw_panel(steps_metric, panels_left_, top, bottom);
        draw_panel(size_metric, panels_left_ + panel_width + margin, top, bottom);
        return fmt::format(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" "
            "role=\"img\" "
            "font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n<title>{2}</title>\n"
            "<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n{3}</svg>\n",
            width(), bottom + margin, xml_text(experiment_.title), body_);
    }

private:
    double width() const { return panels_left_ + 2 * (panel_width + margin); }
    static double height_of(const BarGroup& group) { return bar_pitch * static_cast<double>(group.bars.size()); }

    void text(double x, double y, std::string_view words, std::string_view attributes = "") {
        body_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, attributes, xml_text(words));
    }

    void box(double x, double y, double box_width, double box_height, std::string_view colour) {
        body_ += fmt::format("<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{:.1f}\" fill=\"{}\"/>\n", x, y,
                             box_width, box_height, colour);
    }

    /// This and the next give the height at which they end.
    double draw_legend(double y) {
        double x = margin;
        for (std::size_t index = 0; const Series& series : experiment_.series) {
            const std::string name = printable(series.pipeline.name, longest_label);
            const double entry_width = 36 + letter_width * static_cast<double>(name.size());
            if (x + entry_width > width()) {
                x = margin;
                y += 18;
            }
            box(x, y - 10, 12, 12, palette[index++ % palette.size()]);
            text(x + 17, y, name);
            x += entry_width;
        }
        return y;
    }

    double draw_labels(double y) {
        for (bool shaded = true; const BarGroup& group : groups_) {
            if (shaded) box(margin, y, width() - 2 * margin, height_of(group) + group_gap, "#f3f4f6");
            text(panels_left_ - 10, y + (height_of(group) + group_gap) / 2 + 4, printable(group.label, longest_label),
                 R"(text-anchor="end")");
            y += height_of(group) + group_gap;
            shaded = !shaded;
        }
        return y;
    }

    /// How far a bar reaches from the axis: a ratio, or a change that may be negative.
    double reach(const Bar& bar, const Metric& metric) const {
        const std::optional<double> relative = ratio(bar.score, bar.baseline, metric);
        return relative ? *relative - (shows_change_ ? 1 : 0) : 0;
    }

    std::string caption(const Bar& bar, const Metric& metric) const {
        const std::optional<double> relative = ratio(bar.score, bar.baseline, metric);
        if (!relative) return bar.score ? "no baseline" : "failed";
        return shows_change_ ? percent_change(*relative) : fmt::format("{:.3f}", *relative);
    }

    void draw_panel(const Metric& metric, double left, double top, double bottom) {
        double least = 0;
        double most = 0.001;
        for (const BarGroup& group : groups_) {
            for (const Bar& bar : group.bars) {
                least = std::min(least, reach(bar, metric));
                most = std::max(most, reach(bar, metric));
            }
        }
        const double scale = (panel_width - figure_width) / (most - least);
        const double axis = left - least * scale;
        const std::string baseline = printable(experiment_.series.front().pipeline.name, 24);
        text(left, top - 8,
             fmt::format("{}, {} {}", metric.title, shows_change_ ? "change from" : "relative to", baseline),
             R"(font-weight="bold")");
        double y = top + group_gap / 2;
        for (const BarGroup& group : groups_) {
            for (std::size_t index = 0; const Bar& bar : group.bars) {
                const double end = axis + scale * reach(bar, metric);
                box(std::min(axis, end), y + 1, std::abs(end - axis), bar_pitch - 2, palette[index++ % palette.size()]);
                text(std::max(axis, end) + 5, y + 11, caption(bar, metric), R"(font-size="11")");
                y += bar_pitch;
            }
            y += group_gap;
        }
        box(axis - 0.5, top, 1, bottom - top, "#555");
    }

    const Experiment& experiment_;
    bool shows_change_;
    std::vector<BarGroup> groups_;
    double panels_left_ = 0;
    std::string body_;
};

}  // namespace

std::string as_svg(const Experiment& experiment) { return Chart(experiment).draw(); }

}  // namespace cminus::lab
