# The whole package is laid out here, so that it can be imported from the build.
set(package ${PROJECT_BINARY_DIR}/python/tailors)

file(GLOB sources CONFIGURE_DEPENDS native/*.cc)
pybind11_add_module(tailors_python NO_EXTRAS ${sources})
set_target_properties(tailors_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package})
tailors_compile_options(tailors_python)
tailors_compile_by_folder(tailors_python)
# The bindings only pass values on, and optimising that is most of their build time.
target_compile_options(tailors_python PRIVATE $<$<CONFIG:Release>:-O1>)
tailors_use_internals(tailors_python)
target_link_libraries(tailors_python PRIVATE absl::cleanup)
# Hide the symbols of the static libraries: other modules in the process may have other versions of the same
# templates.
target_link_options(tailors_python PRIVATE LINKER:--exclude-libs,ALL)

# For backend/portable_wheel.py: the libraries that load on first use, which no linker records.
list(JOIN TAILORS_LOADED_FILES "\n" loaded)
file(WRITE ${PROJECT_BINARY_DIR}/python/loaded-libraries.txt "${loaded}\n")

file(MAKE_DIRECTORY ${package})
file(GLOB files CONFIGURE_DEPENDS tailors/*.py tailors/*.pyi tailors/py.typed)
foreach(file ${files})
  cmake_path(GET file FILENAME name)
  file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC)
endforeach()
