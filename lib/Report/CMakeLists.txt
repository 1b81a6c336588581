fjcheck_library(UNITY CLANG LINKS Checks)
target_compile_definitions(FJReport PUBLIC FJCHECK_VERSION="${PROJECT_VERSION}")

# The parts of the HTML page, and the checks' manual pages, which are SARIF's help.
file(GLOB assets CONFIGURE_DEPENDS Page/* ${PROJECT_SOURCE_DIR}/docs/checks/*.md)
add_custom_command(OUTPUT Assets.inc
  COMMAND ${CMAKE_COMMAND} "-DFILES=${assets}" -DOUTPUT=Assets.inc
          -P ${CMAKE_CURRENT_SOURCE_DIR}/Embed.cmake
  DEPENDS Embed.cmake ${assets} VERBATIM)
target_sources(FJReport PRIVATE Assets.inc)
target_include_directories(FJReport PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
