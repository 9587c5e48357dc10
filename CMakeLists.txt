# Inside an ns-3 tree this is a module like any other. On its own it builds against an installed ns-3.
if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.16)
  project(mtc CXX)
  include(utils/cmake/stand-alone.cmake)
endif()

find_package(SQLite3 REQUIRED)
find_path(MTC_BOOST_INCLUDE_DIR boost/container/small_vector.hpp)
if(NOT MTC_BOOST_INCLUDE_DIR)
  message(FATAL_ERROR "mtc needs the Boost headers (Debian: libboost-dev)")
endif()
include_directories(SYSTEM ${MTC_BOOST_INCLUDE_DIR} ${SQLite3_INCLUDE_DIRS})

# Without PROJ, files must give degrees or local metres.
option(MTC_PROJ "Read projected coordinates with PROJ, if it is installed" ON)
find_path(MTC_PROJ_INCLUDE_DIR proj.h)
find_library(MTC_PROJ_LIBRARY proj)
set(mtc_proj "")
if(MTC_PROJ AND MTC_PROJ_INCLUDE_DIR AND MTC_PROJ_LIBRARY)
  set(mtc_proj ${MTC_PROJ_LIBRARY})
  include_directories(SYSTEM ${MTC_PROJ_INCLUDE_DIR})
  set_source_files_properties(helper/input/mtc-crs.cc PROPERTIES COMPILE_DEFINITIONS MTC_HAVE_PROJ)
endif()

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 11)
  # GCC sees a read past the end, on a path that is never taken, where a small_vector is moved.
  add_compile_options(-Wno-stringop-overread)
endif()

# The wscript has the same patterns.
set(mtc_glob RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS)
file(GLOB_RECURSE mtc_sources ${mtc_glob} model/*.cc helper/*.cc deprecated/*.cc)
file(GLOB_RECURSE mtc_headers ${mtc_glob} model/*.h helper/*.h deprecated/*.h)
file(GLOB mtc_tests ${mtc_glob} test/*.cc test/outcomes/*.cc)

set_source_files_properties(
  model/stats/mtc-run-log.cc
  PROPERTIES COMPILE_DEFINITIONS "MTC_NS3_VERSION=\"${NS3_VER}\""
)

build_lib(
  LIBNAME mtc
  SOURCE_FILES ${mtc_sources}
  HEADER_FILES ${mtc_headers}
  LIBRARIES_TO_LINK
    ${libantenna}
    ${libbuildings}
    ${libcore}
    ${libenergy}
    ${libflow-monitor}
    ${libinternet}
    ${liblte}
    ${libmobility}
    ${libnetwork}
    ${libpropagation}
    ${SQLite3_LIBRARIES}
    ${mtc_proj}
  TEST_SOURCES ${mtc_tests}
)
