add_executable(fjcheck Main.cpp)
target_link_libraries(fjcheck PRIVATE FJRunner clang-cpp LLVM)
install(TARGETS fjcheck)
