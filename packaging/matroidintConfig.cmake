# find_package(matroidint) gives the target matroidint::matroidint.
get_filename_component(_matroidint_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
if(NOT TARGET matroidint::matroidint)
  add_library(matroidint::matroidint SHARED IMPORTED)
  set_target_properties(matroidint::matroidint PROPERTIES
    IMPORTED_LOCATION "${_matroidint_prefix}/lib/libmatroidint.so.0"
    IMPORTED_SONAME libmatroidint.so.0
    INTERFACE_INCLUDE_DIRECTORIES "${_matroidint_prefix}/include")
endif()
unset(_matroidint_prefix)
