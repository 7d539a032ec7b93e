#pragma once

#include "platform/files.h"

#include <string>
#include <system_error>

namespace cascade::platform {

/// An extended attribute could not be copied.
struct AttributeFailure : std::system_error {
    AttributeFailure(std::error_code cause, std::string attribute)
        : std::system_error(cause), name(std::move(attribute)) {}

    std::string name; ///< Empty if the attributes could not even be listed.
};

/// Gives a new file the owner, group, permissions, access control list and extended attributes of
/// the one that it is to replace, as far as this process may set them and the file system has them.
/// Any other failure throws an AttributeFailure.
void copyAttributes(const std::filesystem::path& original, const FileHandle& file);

} // namespace cascade::platform
