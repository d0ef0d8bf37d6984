# What recipe.yaml is built for. To build for another Python, add --variant python=3.12.
python: ["3.13"]
cxx_compiler: [gxx]
cxx_compiler_version: ["15"]
c_stdlib: [sysroot]
c_stdlib_version: ["2.28"]
