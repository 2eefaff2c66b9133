muster_tests(model_tests SOURCES ../base/bytes_test.cpp)
