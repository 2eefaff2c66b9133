muster_library(local_sites SOURCES fleet_radios.cpp local_sites.cpp PUBLIC muster_site muster_ui PRIVATE muster_training)
muster_program(muster SOURCES main.cpp PRIVATE muster_app_common muster_local_sites muster_training)
