# A script that copies the library's headers to where Headers.cmake lays them out, and points their
# includes at the copies. The file LISTS sets `headers` and `copies`. A copy that is current is left
# alone, so that what includes it is not compiled again.
cmake_minimum_required(VERSION 3.22)
include(${LISTS})
foreach(header copy IN ZIP_LISTS headers copies)
  file(READ ${header} text)
  string(REPLACE "#include \"tailors/" "#include \"tailors/internal/" text "${text}")
  file(CONFIGURE OUTPUT ${copy} @ONLY CONTENT "@text@")
endforeach()
