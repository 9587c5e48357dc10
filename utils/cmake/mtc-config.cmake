# find_package(mtc) gives the target mtc::mtc.

include(CMakeFindDependencyMacro)
find_dependency(ns3)
include(${CMAKE_CURRENT_LIST_DIR}/mtc-targets.cmake)
