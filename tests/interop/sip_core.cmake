list(APPEND interop_sources core_guards_test.cpp kamailio.cpp kamailio_test.cpp scripted_radio.cpp)
