# Writes report_assets.h into FOLDER: the page's style and scripts, and Chart.js, as strings.
function(joinsim_report_assets folder)
  find_file(JOINSIM_CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js REQUIRED
            DOC "The minified Chart.js 3, which reports embed")
  set(here ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  set(names kChartJs kStyle kCommon kRun kSweep kSearch kAdvice kDifference)
  set(files ${JOINSIM_CHART_JS} ${here}/style.css ${here}/common.js ${here}/run.js ${here}/sweep.js
            ${here}/search.js ${here}/advice.js ${here}/difference.js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  set(strings "")
  foreach(name file IN ZIP_LISTS names files)
    file(READ ${file} text)
    string(APPEND strings "inline const char* const ${name} = R\"asset(${text})asset\";\n")
  endforeach()
  file(CONFIGURE OUTPUT ${folder}/report_assets.h @ONLY
       CONTENT "#pragma once\nnamespace joinsim::assets {\n@strings@}\n")
endfunction()
