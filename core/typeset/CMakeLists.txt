muster_library(typeset PRECOMPILE QT
    PUBLIC muster_model Qt6::Gui)
