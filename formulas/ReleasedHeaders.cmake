# Programs include `core/value.h` and its kin by those paths. Each is a header, written here and
# installed, that includes the one in its subject's folder.
set(released_headers ${PROJECT_BINARY_DIR}/released_headers)

function(cascade_released_headers subject)
    foreach(name IN LISTS ARGN)
        file(CONFIGURE OUTPUT ${released_headers}/core/${name}.h
            CONTENT "#pragma once\n\n#include \"core/${subject}/${name}.h\"\n")
    endforeach()
endfunction()

cascade_released_headers(runtime
    cancel_scope cancel_ticker function_ref large_arrays limits memos object random_scope span
    stack)
cascade_released_headers(text
    byte_digits counted message names percent_encoding source_text spelling text text_search
    unicode)
cascade_released_headers(values
    binary decimal error function guid json kind_type lazy lazy_lists list origin record result
    settled standard_text temporal type_value value)
cascade_released_headers(evaluation
    context effects environment file_system observer)
cascade_released_headers(language
    authoring diagnostic dialect language resolver)

target_include_directories(cascade_core INTERFACE $<BUILD_INTERFACE:${released_headers}>)
