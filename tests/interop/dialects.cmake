list(APPEND interop_sources)
