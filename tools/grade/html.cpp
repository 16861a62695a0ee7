#include "tools/grade/html.hpp"

#include <fmt/format.h>

#include <cctype>

#include "support/text.hpp"
#include "tools/common/markup.hpp"

namespace cminus::grade {
namespace {

constexpr std::string_view style_sheet = R"(
:root { color-scheme: light dark; --good: #1a7f37; --bad: #cf222e; --line: #8884; --shade: #8881; }
@media (prefers-color-scheme: dark) { :root { --good: #3fb950; --bad: #ff7b72; } }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 66rem; margin: 2rem auto; padding: 0 1rem; }
h1, h2, h3, td { overflow-wrap: anywhere; }
h1 { margin-bottom: 0; }
table { border-collapse: collapse; width: 100%; }
th, td { text-align: left; vertical-align: top; padding: .25rem .75rem .25rem 0; border-bottom: 1px solid var(--line); }
.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.score { font-size: 1.4rem; margin-top: 0; }
.good { color: var(--good); }
.bad { color: var(--bad); }
.quiet { opacity: .7; }
.bar { display: inline-block; width: 8rem; max-width: 15vw; height: .6rem; background: var(--line); }
.bar span { display: block; height: 100%; background: currentColor; }
section { border-top: 2px solid var(--line); margin-top: 2rem; }
.row { display: flex; flex-wrap: wrap; gap: 0 1rem; }
.row figure { flex: 1 1 12rem; min-width: 0; }
figure, section details { margin: .5rem 0; }
figcaption, section summary { font-weight: 600; font-size: .9rem; }
summary { cursor: pointer; }
pre { font-size: .85rem; background: var(--shade); margin: 0; padding: .5rem; max-height: 24rem; overflow: auto; }
pre i { opacity: .5; font-style: normal; user-select: none; }
)";

}  // namespace

std::string html_page(std::string_view title, std::string_view body_html) {
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0}</h1>
{2}</body>
</html>
)",
                       xml_text(title), style_sheet, body_html);
}

std::string html_box(std::string_view caption, std::string_view text) {
    // A browser drops the first line end in a `pre`, so it is given one to drop.
    return fmt::format("<figure><figcaption>{}</figcaption><pre>\n{}</pre></figure>\n", xml_text(caption),
                       text.empty() ? "<i>nothing</i>" : xml_text(decode_text(std::string(text))));
}

std::string html_listing(std::string_view caption, std::string_view text, bool open) {
    const std::string plain = decode_text(std::string(text));
    std::string lines;
    int number = 0;
    for (const std::string_view line : split_lines(plain)) {
        ++number;
        lines += fmt::format("<i>{:4}  </i>{}\n", number, xml_text(line));
    }
    return fmt::format("<details{}><summary>{}</summary><pre>{}</pre></details>\n", open ? " open" : "",
                       xml_text(caption), lines);
}

std::string html_bar(double part, double whole, std::string_view colour_class) {
    return fmt::format(R"(<span class="bar {}"><span style="width: {:.0f}%"></span></span>)", colour_class,
                       whole > 0 ? 100 * part / whole : 0);
}

std::string url_part(std::string_view name) {
    std::string encoded;
    for (const char letter : name) {
        const auto byte = static_cast<unsigned char>(letter);
        const bool is_plain = byte < 0x80 && (std::isalnum(byte) != 0 || letter == '-' || letter == '_');
        encoded += is_plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
    }
    return encoded;
}

}  // namespace cminus::grade
