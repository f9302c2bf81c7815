cmake_minimum_required(VERSION 3.21)
file(STRINGS include/cairn/core.h version REGEX "define CAIRN_VERSION")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(cairn VERSION ${version} DESCRIPTION "One-way hash chains, released backwards" LANGUAGES C)

include(CMakeDependentOption)
include(GNUInstallDirs)
include(cmake/helpers.cmake)

option(CAIRN_HOSTED "Build more than the core (needs Nettle)" ON)
cmake_dependent_option(CAIRN_VERIFIER "Build libcairn-verifier and the command (needs SQLite)"
  ${PROJECT_IS_TOP_LEVEL} CAIRN_HOSTED OFF)
cmake_dependent_option(CAIRN_POSTGRESQL "Let the verifier use PostgreSQL (needs libpq's headers)"
  ${PROJECT_IS_TOP_LEVEL} CAIRN_VERIFIER OFF)
cmake_dependent_option(CAIRN_PAM "Build pam_cairn.so (needs libpam)"
  ${PROJECT_IS_TOP_LEVEL} CAIRN_VERIFIER OFF)
cmake_dependent_option(CAIRN_TESTS "Build the tests and the benchmark" OFF CAIRN_HOSTED OFF)
option(CAIRN_WERROR "Stop at a compiler warning" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
foreach(kind RUNTIME LIBRARY ARCHIVE)
  set(CMAKE_${kind}_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()

add_subdirectory(src/core)

if(CAIRN_HOSTED)
  find_package(PkgConfig REQUIRED)
  find_package(Threads REQUIRED)
  cairn_need(CAIRN_NETTLE nettle nettle-dev "-DCAIRN_HOSTED=OFF builds the core alone.")
  add_subdirectory(src/function)
  add_subdirectory(src/bulk)
  add_subdirectory(src/file)
  add_subdirectory(src/otp)
  cairn_library(cairn cairn core function bulk file otp)
  target_link_libraries(cairn-shared PRIVATE PkgConfig::CAIRN_NETTLE Threads::Threads)
  target_link_libraries(cairn-static PRIVATE PkgConfig::CAIRN_NETTLE Threads::Threads)
endif()

if(CAIRN_VERIFIER)
  add_subdirectory(src/verifier)
  add_subdirectory(src/text)
  add_subdirectory(src/study)
  add_subdirectory(src/cli)
endif()

if(CAIRN_PAM)
  add_subdirectory(src/pam)
endif()

if(CAIRN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
