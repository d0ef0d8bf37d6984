# What the library links to. The installed package runs this file too.
find_package(TBB 2021.5 REQUIRED)
find_package(absl REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(tailors_linked REQUIRED IMPORTED_TARGET GLOBAL libisal libxxhash libhwy yaml-cpp)
