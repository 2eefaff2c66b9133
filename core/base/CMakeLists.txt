muster_library(base SOURCES byte_reader.cpp bytes.cpp clock.cpp error.cpp)
