# Tools that shorten a build. Each is used only where it is installed.

find_program(TAILORS_CCACHE_PROGRAM ccache)
if(TAILORS_CCACHE AND TAILORS_CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # With these, ccache sees paths as relative ones, so that all checkouts share what it holds.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1
                                  ${TAILORS_CCACHE_PROGRAM})
endif()

if(TAILORS_FAST_LINKER)
  include(CheckLinkerFlag)
  foreach(linker mold lld)
    check_linker_flag(CXX -fuse-ld=${linker} TAILORS_HAS_${linker})
    if(TAILORS_HAS_${linker})
      add_link_options(-fuse-ld=${linker})
      break()
    endif()
  endforeach()
endif()
