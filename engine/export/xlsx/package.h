#pragma once

#include "core/evaluation/environment.h"

#include <map>
#include <string>

namespace cascade::xlsx {

/// The parts of a workbook, the links between them, and the zip archive that holds it all.
class Package {
public:
    enum class PartKind : std::uint8_t { Workbook, Styles, Worksheet, Comments, CommentShapes };

    /// `owner` is the part that links to the new one, or empty for the package. Returns the link's
    /// id.
    std::string add(PartKind kind, const std::string& name, std::string content,
                    const std::string& owner);
    std::string zipped(const CancelFlag& cancel) &&;

private:
    std::map<std::string, std::string> parts_;
    std::map<std::string, std::string> links_; ///< The elements of each owner's list.
    std::string contentTypes_;
};

} // namespace cascade::xlsx
