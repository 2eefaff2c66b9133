muster_program(musterd SOURCES journal_log.cpp main.cpp PRIVATE muster_api muster_app_common muster_site)
