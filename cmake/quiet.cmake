# The tasks start CMake with this, so that a build prints only what went wrong.
set(CMAKE_RULE_MESSAGES OFF CACHE BOOL "")
set(CMAKE_TARGET_MESSAGES OFF CACHE BOOL "")
