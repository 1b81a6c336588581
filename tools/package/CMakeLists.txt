# The wrapper and the CMake package find the rest relative to themselves, so they
# work from the build folder and from any prefix.
configure_file(fjcheck-clang++.in ${PROJECT_BINARY_DIR}/bin/fjcheck-clang++ @ONLY)
install(PROGRAMS ${PROJECT_BINARY_DIR}/bin/fjcheck-clang++ TYPE BIN)

include(CMakePackageConfigHelpers)
set(package ${PROJECT_BINARY_DIR}/lib/cmake/FJCheck)
configure_file(FJCheckConfig.cmake.in ${package}/FJCheckConfig.cmake @ONLY)
write_basic_package_version_file(${package}/FJCheckConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion)
install(DIRECTORY ${package} DESTINATION lib/cmake)

install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/ TYPE INCLUDE)
# The tools search a copy that has a folder to itself: to add /usr/include to a
# command would change which other headers it finds.
set(own_headers share/fjcheck/include)
configure_file(${PROJECT_SOURCE_DIR}/include/fjcheck/signature.h
  ${PROJECT_BINARY_DIR}/${own_headers}/fjcheck/signature.h COPYONLY)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/ DESTINATION ${own_headers})
install(FILES fjc.1 fjcheck.1 fjcheck-clang++.1 DESTINATION share/man/man1)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ DESTINATION share/doc/fjcheck)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME fjcheck)
set(CPACK_PACKAGE_CONTACT "The fjcheck maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Gives each downcast in C++ a verdict")
set(CPACK_PACKAGE_DESCRIPTION "A Clang plugin and a runner that report unsafe downcasts.")
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "clang-${LLVM_VERSION_MAJOR}, libclang-cpp${LLVM_VERSION_MAJOR}")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_STRIP_FILES ON)
include(CPack)
