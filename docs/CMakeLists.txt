# `cmake --build build --target docs` gathers the manual in build/docs/manual.
file(GLOB pages CONFIGURE_DEPENDS *.md *.png *.svg)
add_custom_target(docs VERBATIM SOURCES ${pages}
                  COMMAND ${CMAKE_COMMAND} -E make_directory manual
                  COMMAND ${CMAKE_COMMAND} -E copy ${pages} manual)
