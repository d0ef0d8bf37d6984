# A script that writes OUTPUT, the source of EmbeddedFiles(). FILES is a list of NAME=PATH. The
# assembler includes the files, which is far quicker than compiling them as arrays.
set(assembly "")
set(entries "")
foreach(item ${FILES})
  string(REGEX MATCH "^([^=]+)=(.*)$" item "${item}")
  set(name "${CMAKE_MATCH_1}")
  set(path "${CMAKE_MATCH_2}")
  string(MAKE_C_IDENTIFIER "tailors_embedded_${name}" symbol)
  # The hash is for compiler caches, which do not see the included file.
  file(MD5 "${path}" hash)
  string(APPEND assembly
         "asm(R\"(.pushsection .rodata\n${symbol}:\n.incbin \"${path}\"\n.byte 0\n"
         ".popsection /* ${hash} */)\");\n"
         "extern \"C\" __attribute__((visibility(\"hidden\"))) const char ${symbol}[];\n")
  string(APPEND entries "      {\"${name}\", ${symbol}},\n")
endforeach()
string(CONFIGURE [[
#include "tailors/base/embedded.h"

@assembly@
const std::map<std::string, absl::string_view>& tailors::internal::EmbeddedFiles() {
  static const std::map<std::string, absl::string_view> files = {
@entries@  };
  return files;
}
]] source @ONLY)
file(WRITE "${OUTPUT}" "${source}")
