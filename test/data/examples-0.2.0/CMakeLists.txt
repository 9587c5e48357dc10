# The examples of release 0.2.0, which must go on working unchanged. utils/test-install builds them.
cmake_minimum_required(VERSION 3.16)
project(old-examples CXX)
find_package(mtc REQUIRED)

file(GLOB programs *.cc)
foreach(program ${programs})
  get_filename_component(name ${program} NAME_WE)
  add_executable(${name} ${program})
  target_link_libraries(${name} mtc::mtc ns3::libapplications ns3::libconfig-store
                        ns3::libpoint-to-point)
endforeach()

# Every header of the earlier releases must be installed.
add_library(old-headers OBJECT ../../mtc-deprecated-test.cc)
target_compile_options(old-headers PRIVATE -O0)
target_link_libraries(old-headers mtc::mtc)
