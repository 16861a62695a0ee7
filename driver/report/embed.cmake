# Joins the files of page/ into one HTML document, and writes that to OUTPUT as the C++ function `report_page`.
# A page that is one file cannot import modules, so they are concatenated, each after those that it imports.

set(page ${CMAKE_CURRENT_LIST_DIR}/page)
file(READ ${page}/index.html html)
file(READ ${page}/style.css style)

set(script "")
foreach(module dom model address listing messages whereabouts analysis graph chart passes main)
  file(READ ${page}/${module}.js text)
  string(REGEX REPLACE "\nimport [^\n]*" "" text "${text}")
  string(REPLACE "\nexport " "\n" text "${text}")
  string(APPEND script "${text}")
endforeach()

string(REPLACE "<link rel=\"stylesheet\" href=\"style.css\">" "<style>\n${style}</style>" html "${html}")
string(REPLACE " src=\"main.js\">" ">\n${script}" html "${html}")
file(WRITE ${OUTPUT} "#include \"driver/report/page.hpp\"
std::string_view cminus::report_page() { return R\"page(${html})page\"; }
")
