file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fjc ${sources})
target_link_libraries(fjc PRIVATE FJEmbed LLVM)
target_compile_definitions(fjc PRIVATE FJCHECK_VERSION="${PROJECT_VERSION}")
