# Finds Vega, whose scripts the program embeds in the dashboard. npm's vega and conda-forge's vega-cli have
# it as one script, and Debian's libjs-vega as a script for each module. It sets TAILORS_VEGA_SCRIPTS, and
# TAILORS_VEGA_LICENCE to a file with their licences.
set(places ${CMAKE_CURRENT_LIST_DIR}/..)
string(REPLACE ":" ";" prefixes "$ENV{CMAKE_PREFIX_PATH}")
foreach(prefix ${CMAKE_PREFIX_PATH} ${prefixes} $ENV{CONDA_PREFIX} $ENV{BUILD_PREFIX} ${CMAKE_SYSTEM_PREFIX_PATH})
  list(APPEND places ${prefix}/lib ${prefix}/share)
endforeach()
find_path(
  TAILORS_VEGA_DIR
  NAMES vega.min.js vega-view.min.js
  HINTS ${places}
  PATH_SUFFIXES node_modules/vega/build node_modules/vega-cli/node_modules/vega/build javascript/vega
  NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH
  DOC "The folder with vega.min.js, or with the modules of Vega as libjs-vega has them")

if(NOT TAILORS_VEGA_DIR)
  message(WARNING "Vega was not found, so 'tailors report' will not work in this build. Install Debian's "
                  "libjs-vega or conda-forge's vega-cli, or run 'npm install vega' in the checkout.")
elseif(EXISTS ${TAILORS_VEGA_DIR}/vega.min.js)
  set(TAILORS_VEGA_SCRIPTS ${TAILORS_VEGA_DIR}/vega.min.js)
  # The script has these packages in it.
  foreach(package vega d3-* delaunator internmap robust-predicates topojson-client)
    file(GLOB licences ${TAILORS_VEGA_DIR}/../../${package}/LICENSE)
    list(APPEND licence_files ${licences})
  endforeach()
  if(NOT licence_files)
    file(GLOB licence_files ${TAILORS_VEGA_DIR}/LICENSE)
  endif()
  if(NOT licence_files)
    message(WARNING "${TAILORS_VEGA_DIR} has no LICENSE, so packages of this build will lack Vega's.")
  endif()
else()
  foreach(module canvas dataflow encode event-selector expression format functions loader parser
                 runtime scale scenegraph selection statistics time transforms util view
                 view-transforms)
    list(APPEND TAILORS_VEGA_SCRIPTS ${TAILORS_VEGA_DIR}/vega-${module}.min.js)
  endforeach()
  file(GLOB licence_files /usr/share/doc/libjs-vega/copyright)
endif()

set(text "")
foreach(licence ${licence_files})
  file(READ ${licence} terms)
  string(REGEX MATCH "[^/]+/[^/]+$" name ${licence})
  string(APPEND text "== ${name}\n\n${terms}\n")
endforeach()
set(TAILORS_VEGA_LICENCE ${PROJECT_BINARY_DIR}/copyright.vega)
file(WRITE ${TAILORS_VEGA_LICENCE} "${text}")
