# Joins the files of page/ into one HTML document, and writes that to OUTPUT as the C++ function `report_page`.
# A page that is one file cannot import modules, so they are concatenated, with the one that starts it last.

set(page ${CMAKE_CURRENT_LIST_DIR}/page)
file(READ ${page}/index.html html)

# fill(HOLE FILE...)
function(fill hole)
  set(joined "")
  foreach(file ${ARGN})
    file(READ ${page}/${file} text)
    string(REGEX REPLACE "\nimport [^\n]*" "" text "${text}")
    string(REPLACE "\nexport " "\n" text "${text}")
    string(APPEND joined "\n${text}")
  endforeach()
  string(REPLACE "@${hole}@" "${joined}" html "${html}")
  set(html "${html}" PARENT_SCOPE)
endfunction()

file(GLOB modules RELATIVE ${page} ${page}/*.js)
list(REMOVE_ITEM modules main.js)
fill(STYLE base.css viewer.css report.css)
fill(VIEWER viewer.html)
fill(KEYS keys.html)
fill(SCRIPT ${modules} main.js)

file(WRITE ${OUTPUT} "#include \"driver/report/page.hpp\"
std::string_view cminus::report_page() { return R\"page(${html})page\"; }
")
