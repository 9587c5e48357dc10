# For ns-3.35, which builds with waf. It finds the sources by the patterns of CMakeLists.txt.


def configure(conf):
    conf.check_cxx(header_name="boost/container/small_vector.hpp", msg="Checking for Boost for mtc")
    conf.check_cxx(header_name="sqlite3.h", lib="sqlite3", uselib_store="MTC_SQLITE")
    conf.check_cxx(header_name="proj.h", lib="proj", uselib_store="MTC_PROJ",
                   defines=["MTC_HAVE_PROJ"], mandatory=False)


def build(bld):
    def find(*patterns):
        return sorted(node.path_from(bld.path) for node in bld.path.ant_glob(list(patterns)))

    module = bld.create_ns3_module("mtc", ["antenna", "buildings", "core", "energy",
                                           "flow-monitor", "internet", "lte", "mobility",
                                           "network", "propagation"])
    module.source = find("model/**/*.cc", "helper/**/*.cc", "deprecated/*.cc")
    module.use += ["MTC_SQLITE", "MTC_PROJ"]
    module.env.append_value("DEFINES", f'MTC_NS3_VERSION="{bld.env["VERSION"]}"')

    tests = bld.create_ns3_module_test_library("mtc")
    tests.source = find("test/*.cc", "test/outcomes/*.cc")
    if bld.env["CXX_NAME"] == "gcc":
        # GCC sees a read past the end, on a path never taken, where a small_vector is moved.
        for library in module, tests:
            library.env.append_value("CXXFLAGS", "-Wno-stringop-overread")

    headers = bld(features="ns3header")
    headers.module = "mtc"
    headers.source = find("model/**/*.h", "helper/**/*.h", "deprecated/*.h")

    if bld.env["ENABLE_EXAMPLES"]:
        bld.recurse("examples")
