muster_program(muster-typeset PRIVATE muster_api muster_typeset)
