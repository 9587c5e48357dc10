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
