muster_library(app_common PRECOMPILE QT
    SOURCES command_completion.cpp command_help.cpp command_line.cpp command_manual.cpp command_parser.cpp
            output.cpp passphrase.cpp program.cpp table.cpp
    PUBLIC muster_crypto muster_model muster_platform
    PRIVATE OpenSSL::Crypto)
target_compile_definitions(muster_app_common PRIVATE MUSTER_VERSION="${PROJECT_VERSION}")
