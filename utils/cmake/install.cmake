# What `cmake --install` and the Debian package hold.

include(GNUInstallDirs)
set(config ${CMAKE_INSTALL_LIBDIR}/cmake/mtc)

set_target_properties(mtc-sim mtc-link PROPERTIES INSTALL_RPATH "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")
install(TARGETS mtc-sim mtc-link)
install(TARGETS mtc EXPORT mtc INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES ${ARG_HEADER_FILES} ${CMAKE_BINARY_DIR}/include/ns3/mtc-module.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3)
install(EXPORT mtc NAMESPACE mtc:: FILE mtc-targets.cmake DESTINATION ${config})
install(FILES utils/cmake/mtc-config.cmake DESTINATION ${config})
install(PROGRAMS utils/mtc-study TYPE BIN)
install(DIRECTORY utils/mtc_study DESTINATION share/mtc FILES_MATCHING PATTERN *.py
        PATTERN __pycache__ EXCLUDE)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY examples/town DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)
install(DIRECTORY doc TYPE DOC PATTERN *.py EXCLUDE)

file(STRINGS model/config/mtc-version.h line REGEX "VERSION =")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" CPACK_PACKAGE_VERSION "${line}")
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The mtc developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "ns-3 module for LTE-M and coverage enhancement")
set(CPACK_PACKAGE_DESCRIPTION "A simulator, its library and the tools for capacity studies.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libns3-dev, ns3, libboost-dev, libsqlite3-dev, libgsl-dev, \
libxml2-dev, libpython3-dev, libproj-dev, python3-distributed, python3-matplotlib, python3-scipy, python3-tqdm")
include(CPack)
