# A stranger's project. It links TARGET, from an installed Cairn or from the repository at URL.
cmake_minimum_required(VERSION 3.21)
project(consumer C)

if(URL)
  include(FetchContent)
  FetchContent_Declare(cairn GIT_REPOSITORY ${URL} GIT_TAG ${COMMIT})
  FetchContent_MakeAvailable(cairn)
else()
  find_package(cairn 1.0 REQUIRED)
endif()

add_executable(consumer main.c)
target_link_libraries(consumer PRIVATE ${TARGET})
if(${TARGET} MATCHES verifier)
  target_compile_definitions(consumer PRIVATE WITH_VERIFIER)
endif()
