fjcheck_unit_tests(Core CoreText LinkObject Infer)
target_compile_definitions(CoreTests PRIVATE
  INPUTS="${PROJECT_SOURCE_DIR}/test/Core/Inputs/")
