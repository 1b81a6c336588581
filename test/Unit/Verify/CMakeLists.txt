# The tools that test/Verify runs.
add_executable(corrupt-typings Corruptions.cpp Interpreter.cpp Main.cpp Oracle.cpp)
target_link_libraries(corrupt-typings PRIVATE FJCoreText FJInfer LLVM)

# fjcheck itself, but for a fault that the linker puts between inference and the checker.
add_executable(faulty-fjcheck FaultyInference.cpp ${PROJECT_SOURCE_DIR}/tools/fjcheck/Main.cpp)
target_link_libraries(faulty-fjcheck PRIVATE FJRunner clang-cpp LLVM)
target_link_options(faulty-fjcheck PRIVATE
  LINKER:--wrap=_ZN7fjcheck13verifyTypingsERNS_6typing8UniverseE)

set_target_properties(corrupt-typings faulty-fjcheck PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/unittests)
