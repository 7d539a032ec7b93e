#pragma once

#include <pugixml.hpp>

#include <new>

namespace cascade::office {

/// Throws if memory ran out, which is no fault of the document.
inline bool isWellFormed(const pugi::xml_parse_result& result) {
    if (result.status == pugi::status_out_of_memory) {
        throw std::bad_alloc();
    }
    return result;
}

} // namespace cascade::office
