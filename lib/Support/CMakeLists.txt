fjcheck_library()
