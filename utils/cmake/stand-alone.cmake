# What ns-3's own build gives a module, for building against an installed ns-3.

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_FLAGS_RELEASE -O2)
add_compile_options(-Wall -Wextra)

option(MTC_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
if(MTC_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

# An installed ns-3 is an optimised build, whose headers leave these out unless they are asked for.
option(MTC_DEBUG "Build with NS_LOG and NS_ASSERT" OFF)
if(MTC_DEBUG OR MTC_SANITIZE)
  add_compile_definitions(NS3_LOG_ENABLE NS3_ASSERT_ENABLE)
endif()

find_program(MTC_CCACHE ccache)
if(MTC_CCACHE)
  # With paths relative to the checkout, a second clone finds the objects of the first.
  set(CMAKE_CXX_COMPILER_LAUNCHER
      ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${CMAKE_SOURCE_DIR} CCACHE_NOHASHDIR=1 ${MTC_CCACHE})
endif()

find_package(ns3 REQUIRED)
set(NS3_VER ${ns3_VERSION})
# The suites try mtc with these too, where they are installed.
set(optional_modules aodv csma dsdv dsr internet-apps netanim nix-vector-routing olsr)
foreach(module antenna applications buildings config-store core energy flow-monitor internet lte mobility network
        point-to-point propagation ${optional_modules})
  if(TARGET ns3::lib${module})
    set(lib${module} ns3::lib${module})
  else()
    set(lib${module} ns3::${module}) # From 3.43 on
  endif()
endforeach()
set(libmtc mtc)

# Most of the time of a build goes into the headers, so the files of a folder are compiled as one.
# Those of test/ are too many for that, and are grouped by their first letter as well.
option(MTC_UNITY "Compile the files of each folder together" ON)
function(mtc_compile_together target own_name)
  if(NOT MTC_UNITY OR CMAKE_VERSION VERSION_LESS 3.20)
    return()
  endif()
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    get_filename_component(group ${source} DIRECTORY)
    foreach(letters a-b c-e f-l m-r s-z)
      if(source MATCHES "^test/mtc-[${letters}]")
        set(group test-${letters})
      endif()
    endforeach()
    string(MAKE_C_IDENTIFIER ${group} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  # Each file has a log component or a test suite of its own, which then needs a name of its own.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP UNITY_BUILD_UNIQUE_ID MTC_FILE_ID
                                             UNITY_BUILD_CODE_BEFORE_INCLUDE "#define ${own_name} MTC_FILE_ID")
endfunction()

function(build_lib)
  cmake_parse_arguments(ARG "" LIBNAME "SOURCE_FILES;HEADER_FILES;LIBRARIES_TO_LINK;TEST_SOURCES" ${ARGN})

  # ns-3 offers all headers in one folder, and one header that includes the rest.
  set(folder ${CMAKE_BINARY_DIR}/include/ns3)
  set(includes "")
  foreach(header ${ARG_HEADER_FILES})
    get_filename_component(name ${header} NAME)
    file(RELATIVE_PATH path ${folder} ${CMAKE_SOURCE_DIR}/${header})
    file(GENERATE OUTPUT ${folder}/${name} CONTENT "#include \"${path}\"\n")
    string(APPEND includes "#include \"${name}\"\n")
  endforeach()
  file(GENERATE OUTPUT ${folder}/mtc-module.h CONTENT "${includes}")

  add_library(mtc SHARED ${ARG_SOURCE_FILES})
  target_include_directories(mtc PUBLIC $<BUILD_INTERFACE:${CMAKE_BINARY_DIR}/include>)
  target_compile_features(mtc PUBLIC cxx_std_17)
  target_link_libraries(mtc PUBLIC ${ARG_LIBRARIES_TO_LINK})
  # Calls within the library then need not go through its symbol table.
  target_compile_options(mtc PRIVATE -fno-semantic-interposition)
  target_link_options(mtc PRIVATE -Wl,-Bsymbolic-functions)
  mtc_compile_together(mtc g_log)
  # FlowMonitor's Histogram would be ambiguous after a file that uses the namespace mtc.
  set_source_files_properties(helper/mtc-ip-timeouts.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

  # The outcome checks serve both the suites and mtc-soak.
  set(outcome_sources ${ARG_TEST_SOURCES})
  list(FILTER outcome_sources INCLUDE REGEX "^test/outcomes/")
  list(REMOVE_ITEM ARG_TEST_SOURCES ${outcome_sources})
  add_library(mtc-outcomes OBJECT EXCLUDE_FROM_ALL ${outcome_sources})
  target_compile_options(mtc-outcomes PRIVATE -O1)
  target_link_libraries(mtc-outcomes mtc)
  mtc_compile_together(mtc-outcomes g_suite)
  add_executable(mtc-soak EXCLUDE_FROM_ALL utils/soak.cc)
  target_link_libraries(mtc-soak mtc-outcomes mtc)

  add_executable(mtc-test-runner EXCLUDE_FROM_ALL utils/cmake/test-runner.cc ${ARG_TEST_SOURCES})
  target_compile_options(mtc-test-runner PRIVATE -O1)
  mtc_compile_together(mtc-test-runner g_suite)
  target_link_libraries(mtc-test-runner mtc-outcomes mtc ${libapplications})
  set(optional_libraries "")
  foreach(module ${optional_modules})
    if(TARGET ${lib${module}})
      list(APPEND optional_libraries ${lib${module}})
    endif()
  endforeach()
  list(LENGTH optional_modules wanted)
  list(LENGTH optional_libraries found)
  if(found EQUAL wanted)
    target_link_libraries(mtc-test-runner ${optional_libraries})
    set_source_files_properties(test/mtc-applications-test.cc test/mtc-routing-test.cc test/mtc-tracing-test.cc
                                PROPERTIES COMPILE_DEFINITIONS MTC_HAVE_OPTIONAL_MODULES)
  endif()

  foreach(peer bare lte)
    add_executable(mtc-${peer}-peer EXCLUDE_FROM_ALL utils/bench/${peer}-peer.cc)
  endforeach()
  target_link_libraries(mtc-bare-peer ${libmobility} ${libnetwork})
  target_link_libraries(mtc-lte-peer ${liblte} ${libapplications} ${libpoint-to-point})

  add_executable(mtc-print-attributes EXCLUDE_FROM_ALL utils/print-attributes.cc)
  target_link_libraries(mtc-print-attributes mtc)

  add_subdirectory(examples)
  include(utils/cmake/install.cmake)
endfunction()

function(build_lib_example)
  cmake_parse_arguments(ARG "" NAME "SOURCE_FILES;LIBRARIES_TO_LINK" ${ARGN})
  add_executable(${ARG_NAME} ${ARG_SOURCE_FILES})
  target_link_libraries(${ARG_NAME} ${ARG_LIBRARIES_TO_LINK})
endfunction()
