# Writes to OUTPUT a C++ initialiser {name, text} for each of FILES.
set(entries "")
foreach(path IN LISTS FILES)
  cmake_path(GET path FILENAME name)
  file(READ "${path}" text)
  if(name MATCHES "\\.md$")
    # Away from the manual, its links lead nowhere.
    string(REGEX REPLACE "\\[([^][]+)\\]\\([^)]*\\.md[^)]*\\)" "\\1" text "${text}")
  endif()
  string(APPEND entries "{\"${name}\", R\"asset(${text})asset\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "${entries}")
