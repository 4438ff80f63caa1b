# Compiles a folder's files in groups of up to ten. Their headers are then read once, which more than halves
# the time of a first build and of clang-tidy. Local names must differ within a folder.
function(natech_group_sources target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(folder ${source} DIRECTORY)
    get_filename_component(folder ${folder} NAME)
    math(EXPR group "0${seen_${folder}} / 10")
    math(EXPR seen_${folder} "0${seen_${folder}} + 1")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder}_${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${NATECH_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

function(natech_add_library name)
  add_library(natech_${name} STATIC ${ARGN})
  add_library(natech::${name} ALIAS natech_${name})
  target_include_directories(natech_${name} PUBLIC include PRIVATE src)
  natech_group_sources(natech_${name})
endfunction()

# A layer is a library made of its src/ folder. It sees only the include/ folders of the layers that it
# links, so an include that points the wrong way fails to build.
#
# The sources that match a pattern after VALUES make a library of their own, natech::<name>_values, and the
# rest are the layer's solvers. A source holds values if it only builds, checks or looks into a model or a
# result: a network, a formula, a distribution, a curve, a spec. It holds a solver if it infers, samples, fits,
# integrates, searches or computes the physics of an accident. A new source is a solver until it is listed.
# io and report link only values, and tests/without_solvers.cpp fails to link if they call anything else.
function(natech_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" VALUES)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  if(NOT layer_VALUES)
    natech_add_library(${name} ${sources})
    return()
  endif()
  list(TRANSFORM layer_VALUES PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/src/)
  file(GLOB values ${layer_VALUES})
  list(REMOVE_ITEM sources ${values})
  natech_add_library(${name}_values ${values})
  natech_add_library(${name} ${sources})
  target_link_libraries(natech_${name} PUBLIC natech::${name}_values)
endfunction()

# Compiles text files, joined, into `target` as a string literal, for `#include "<name>.inc"`.
function(natech_embed target name)
  set(text "")
  foreach(path IN LISTS ARGN)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    file(READ ${path} part)
    string(APPEND text "${part}")
  endforeach()
  file(CONFIGURE OUTPUT embedded/${name}.inc CONTENT "R\"embedded(@text@)embedded\"" @ONLY)
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)
endfunction()
