build_lib_example(
  NAME mtc-sim
  SOURCE_FILES mtc-sim.cc
  LIBRARIES_TO_LINK ${libmtc} ${libconfig-store}
)

build_lib_example(
  NAME mtc-udp-example
  SOURCE_FILES mtc-udp-example.cc
  LIBRARIES_TO_LINK ${libmtc} ${libapplications} ${libflow-monitor} ${libpoint-to-point}
)

build_lib_example(
  NAME mtc-link
  SOURCE_FILES mtc-link.cc
  LIBRARIES_TO_LINK ${libmtc}
)

build_lib_example(
  NAME mtc-own-site-example
  SOURCE_FILES mtc-own-site-example.cc
  LIBRARIES_TO_LINK ${libmtc}
)

build_lib_example(
  NAME mtc-schemes-example
  SOURCE_FILES mtc-schemes-example.cc
  LIBRARIES_TO_LINK ${libmtc}
)

build_lib_example(
  NAME mtc-pucch-example
  SOURCE_FILES mtc-pucch-example.cc
  LIBRARIES_TO_LINK ${libmtc}
)

build_lib_example(
  NAME mtc-carriers-example
  SOURCE_FILES mtc-carriers-example.cc
  LIBRARIES_TO_LINK ${libmtc}
)
