find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

file(GLOB core_sources CONFIGURE_DEPENDS src/*.cpp)
nanobind_add_module(_core NB_SUPPRESS_WARNINGS NOMINSIZE ${core_sources})
natech_group_sources(_core)
target_link_libraries(_core PRIVATE natech::app)
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)

if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION natech COMPONENT python)
  install(DIRECTORY ../examples DESTINATION natech COMPONENT python PATTERN CMakeLists.txt EXCLUDE)
  # A repaired wheel carries these libraries, or code of theirs, so it carries their licences.
  foreach(library libbdd-dev libboost-dev libcli11-dev libeigen3-dev libfmt-dev libgomp1 libhwy-dev
          libpugixml-dev librandom123-dev libtbb-dev libutf8proc-dev libxxhash-dev libyaml-cpp-dev nlohmann-json3-dev
          tao-pegtl-dev)
    install(FILES /usr/share/doc/${library}/copyright DESTINATION natech/licences RENAME ${library} OPTIONAL
            COMPONENT python)
  endforeach()
else()
  # With this folder of the build on PYTHONPATH, the sources are imported in place.
  set(package ${CMAKE_CURRENT_BINARY_DIR}/natech)
  set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
  file(MAKE_DIRECTORY ${package})
  file(GLOB sources CONFIGURE_DEPENDS natech/*.py)
  foreach(source IN LISTS sources ITEMS ${PROJECT_SOURCE_DIR}/examples)
    get_filename_component(name ${source} NAME)
    file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
  endforeach()
endif()
