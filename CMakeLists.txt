cmake_minimum_required(VERSION 3.21)
file(STRINGS include/cairn/core.h version REGEX "define CAIRN_VERSION")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(cairn VERSION ${version} DESCRIPTION "One-way hash chains, released backwards" LANGUAGES C)

include(CheckIncludeFile)
include(CMakeDependentOption)
include(GNUInstallDirs)
include(cmake/helpers.cmake)

option(CAIRN_HOSTED "Build more than the core (needs Nettle and zlib)" ON)
cmake_dependent_option(CAIRN_VERIFIER "Build libcairn-verifier and the command (needs SQLite)"
  ${PROJECT_IS_TOP_LEVEL} CAIRN_HOSTED OFF)
cmake_dependent_option(CAIRN_POSTGRESQL "Let the verifier use PostgreSQL (needs libpq's headers)"
  ${PROJECT_IS_TOP_LEVEL} CAIRN_VERIFIER OFF)
cmake_dependent_option(CAIRN_PAM "Build pam_cairn.so (needs Linux-PAM)"
  ${PROJECT_IS_TOP_LEVEL} CAIRN_VERIFIER OFF)
cmake_dependent_option(CAIRN_TESTS "Build the tests and the benchmark" OFF CAIRN_HOSTED OFF)
option(CAIRN_POSIX "Use plain POSIX calls, even on Linux" OFF)
option(CAIRN_WERROR "Stop at a compiler warning" OFF)
option(CAIRN_SANITIZE "Build with ASan and UBSan" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
if(CAIRN_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
foreach(kind RUNTIME LIBRARY ARCHIVE)
  set(CMAKE_${kind}_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()

if(APPLE)
  # Homebrew keeps libpq off the usual paths.
  list(APPEND CMAKE_PREFIX_PATH /opt/homebrew/opt/libpq /usr/local/opt/libpq)
endif()

add_subdirectory(src/core)

if(CAIRN_HOSTED)
  find_package(PkgConfig REQUIRED)
  find_package(Threads REQUIRED)
  cairn_need(CAIRN_NETTLE nettle nettle-dev "-DCAIRN_HOSTED=OFF builds the core alone.")
  cairn_need(CAIRN_ZLIB zlib zlib1g-dev "-DCAIRN_HOSTED=OFF builds the core alone.")
  add_subdirectory(src/base)
  add_subdirectory(src/platform)
  add_subdirectory(src/function)
  add_subdirectory(src/bulk)
  add_subdirectory(src/file)
  add_subdirectory(src/otp)
  add_subdirectory(src/rows)
  add_subdirectory(src/outcome)
  add_subdirectory(src/history)
  add_subdirectory(src/plan)
  cairn_library(cairn cairn core base base-exported platform function bulk file otp rows outcome
    history plan)
  foreach(library cairn-shared cairn-static)
    target_link_libraries(${library} PRIVATE
      PkgConfig::CAIRN_NETTLE PkgConfig::CAIRN_ZLIB Threads::Threads)
  endforeach()
endif()

if(CAIRN_VERIFIER)
  add_subdirectory(src/verifier)
  add_subdirectory(src/cli)
endif()

if(CAIRN_PAM)
  check_include_file(security/pam_ext.h CAIRN_HAS_LINUX_PAM)
  if(NOT CAIRN_HAS_LINUX_PAM)
    message(NOTICE "Skipping the PAM module, which needs Linux-PAM's headers (Debian: libpam0g-dev). "
      "The OpenPAM of macOS and the BSDs lacks calls that it uses.")
    set(CAIRN_PAM OFF)
    # So that the next run looks again.
    unset(CAIRN_HAS_LINUX_PAM CACHE)
  endif()
endif()

if(CAIRN_PAM)
  add_subdirectory(src/pam)
endif()

if(CAIRN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(CAIRN_TESTS AND CAIRN_VERIFIER)
  add_subdirectory(examples)
endif()

if(CAIRN_TESTS AND CAIRN_POSTGRESQL)
  add_subdirectory(bench)
  add_subdirectory(checks)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/install.cmake)
  include(cmake/package.cmake)
endif()
