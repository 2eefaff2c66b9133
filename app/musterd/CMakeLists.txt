muster_program(musterd SOURCES main.cpp PRIVATE muster_api muster_app_common muster_site)
