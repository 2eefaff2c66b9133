list(APPEND interop_sources mc_server_test.cpp upstream_sipp_test.cpp upstream_test.cpp)
