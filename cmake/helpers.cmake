# How every Cairn target is compiled and linked.

include(CheckLinkerFlag)

function(cairn_configure target)
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${PROJECT_SOURCE_DIR}/src)
  # Under src/, only the platform layer may ask for more than POSIX.
  string(FIND ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src/ under_src)
  target_compile_definitions(${target} PRIVATE
    $<IF:$<EQUAL:${under_src},0>,_XOPEN_SOURCE=700,_GNU_SOURCE> _FILE_OFFSET_BITS=64)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wshadow
    -ffile-prefix-map=${PROJECT_SOURCE_DIR}=. $<$<BOOL:${CAIRN_WERROR}>:-Werror>)
  set_target_properties(${target} PROPERTIES
    C_STANDARD 11 C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
endfunction()

# One layer of a library, compiled once for both its shared and its static form.
function(cairn_layer name)
  add_library(cairn-${name}-layer OBJECT ${ARGN})
  cairn_configure(cairn-${name}-layer)
endfunction()

# Makes cairn::NAME and cairn::NAME-static, both written as libFILE.
function(cairn_library name file)
  list(TRANSFORM ARGN REPLACE ".+" "$<TARGET_OBJECTS:cairn-\\0-layer>" OUTPUT_VARIABLE objects)
  add_library(${file}-shared SHARED ${objects})
  add_library(${file}-static STATIC ${objects})
  add_library(cairn::${name} ALIAS ${file}-shared)
  add_library(cairn::${name}-static ALIAS ${file}-static)
  cairn_configure(${file}-shared)
  cairn_configure(${file}-static)
  set_target_properties(${file}-shared PROPERTIES OUTPUT_NAME ${file} EXPORT_NAME ${name}
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  if(PROJECT_IS_TOP_LEVEL)
    # On macOS, a program finds a library by the path that is written in that library.
    set_target_properties(${file}-shared PROPERTIES INSTALL_NAME_DIR ${CMAKE_INSTALL_FULL_LIBDIR})
  endif()
  set_target_properties(${file}-static PROPERTIES OUTPUT_NAME ${file} EXPORT_NAME ${name}-static)
endfunction()

# Finds a library through pkg-config, or stops and says how to get it or do without.
function(cairn_need prefix module package way_out)
  pkg_check_modules(${prefix} QUIET IMPORTED_TARGET GLOBAL ${module})
  if(NOT ${prefix}_FOUND)
    message(FATAL_ERROR "Cairn needs ${module} (Debian: ${package}). "
      "'make setup' installs it. ${way_out}")
  endif()
endfunction()

# Links with each of those options that the linker has.
function(cairn_link_if_able target)
  foreach(option ${ARGN})
    string(MAKE_C_IDENTIFIER CAIRN_LINKER${option} has_it)
    check_linker_flag(C LINKER:${option} ${has_it})
    if(${has_it})
      target_link_options(${target} PRIVATE LINKER:${option})
    endif()
  endforeach()
endfunction()

# Once installed, the library finds those that it needs in its own folder.
function(cairn_look_beside target)
  if(APPLE)
    set_target_properties(${target} PROPERTIES INSTALL_RPATH @loader_path)
  else()
    set_target_properties(${target} PROPERTIES INSTALL_RPATH $ORIGIN)
  endif()
endfunction()
