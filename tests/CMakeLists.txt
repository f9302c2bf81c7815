cairn_need(CAIRN_CMOCKA cmocka libcmocka-dev "-DCAIRN_TESTS=OFF leaves the tests out.")
cairn_need(CAIRN_OPENSSL libcrypto libssl-dev "-DCAIRN_TESTS=OFF leaves the tests out.")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_library(test-support OBJECT support/shapes.c support/support.c support/toy.c)
cairn_configure(test-support)
target_include_directories(test-support PUBLIC .)
target_link_libraries(test-support PUBLIC PkgConfig::CAIRN_CMOCKA cairn-static)
if(CAIRN_POSIX)
  target_compile_definitions(test-support PUBLIC CAIRN_POSIX)
endif()

# FOLDER/test_NAME.c becomes the test FOLDER.NAME, with the folder's fixture.c if it has one.
file(GLOB sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS */test_*.c)
if(NOT CAIRN_VERIFIER)
  list(FILTER sources EXCLUDE REGEX ^verifier/)
endif()
foreach(source ${sources})
  get_filename_component(folder ${source} DIRECTORY)
  get_filename_component(program ${source} NAME_WE)
  string(REGEX REPLACE "^test_" ${folder}. name ${program})
  file(GLOB fixture CONFIGURE_DEPENDS ${folder}/fixture.c)
  add_executable(${program} ${source} ${fixture})
  cairn_configure(${program})
  target_link_libraries(${program} PRIVATE test-support
    $<$<STREQUAL:${folder},verifier>:cairn-verifier-static>)
  add_test(NAME ${name} COMMAND ${program} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

foreach(program test_kernels test_galileo test_damage)
  target_link_libraries(${program} PRIVATE PkgConfig::CAIRN_OPENSSL)
endforeach()
target_sources(test_power PRIVATE file/simulated_disk.c)
# The whole of test_plan is too slow under emulation.
add_test(NAME plan.portability COMMAND test_plan every_machine_finds_the_same_shapes)

# The program stands in for those calls with its own __wrap_CALL.
function(cairn_wrap program)
  list(TRANSFORM ARGN PREPEND LINKER:--wrap=)
  target_link_options(${program} PRIVATE ${ARGN})
endfunction()

cairn_wrap(test_wipe free munmap)
cairn_wrap(test_secrets madvise)
cairn_wrap(test_system pwrite64 fdatasync fsync linkat renameat geteuid)
cairn_wrap(test_plan malloc calloc realloc)
if(CAIRN_VERIFIER)
  cairn_wrap(test_races cairn_function_watch)
endif()

add_executable(dump_rows rows/dump.c)
cairn_configure(dump_rows)
target_link_libraries(dump_rows PRIVATE cairn-static)
