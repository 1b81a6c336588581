fjcheck_library(Lower Core)

# Parsing Clang's headers is most of the cost of each file.
set_target_properties(FJLower PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 8)
