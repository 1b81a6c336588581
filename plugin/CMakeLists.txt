# Neither module links LLVM: the program that loads it has those symbols.
add_library(FJCheck MODULE Plugin.cpp)
add_library(FJCheckTidy MODULE Tidy.cpp)
foreach(module FJCheck FJCheckTidy)
  target_link_libraries(${module} PRIVATE FJDriver FJLinkObject ${CMAKE_DL_LIBS})
  set_target_properties(${module} PROPERTIES PREFIX "")
endforeach()
install(TARGETS FJCheck FJCheckTidy DESTINATION lib)
