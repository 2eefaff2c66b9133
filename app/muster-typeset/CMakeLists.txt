muster_program(muster-typeset SOURCES main.cpp PRIVATE muster_api muster_typeset)
