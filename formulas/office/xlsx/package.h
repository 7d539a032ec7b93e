#pragma once

#include "office/bytes/zip_archive.h"
#include "office/markup/xml_nodes.h"

#include <optional>
#include <string>
#include <vector>

/// The reader of Excel's xlsx files (Office Open XML, transitional and strict).
namespace cascade::office::xlsx {

/// A link from one part to another.
struct Relationship {
    std::string id;
    std::string kind; ///< The last word of its type: `worksheet`, `styles`, `table`.
    std::string part;
};

/// The zip archive that holds a workbook's parts.
class Package {
public:
    explicit Package(Ref<const Binary> file);
    explicit Package(ZipArchive archive) : archive_(std::move(archive)) {}

    bool has(const std::string& part) const { return archive_.has(part); }
    /// Throws LimitExceeded if the part expands past `limits::binaryLength`.
    std::string read(const std::string& part) const;
    pugi::xml_document parse(const std::string& part) const;
    /// The links from a part, or from the package itself for "". Links to outside are left out.
    std::vector<Relationship> relationships(const std::string& part) const;
    /// What the first link of that kind leads to. Empty if there is none, or the part is missing.
    std::optional<std::string> linkedPart(const std::vector<Relationship>& links,
                                          std::string_view kind) const;
    /// The part that is the document. Empty if the archive is no Office file.
    std::optional<std::string> mainPart() const;

private:
    ZipArchive archive_;
};

} // namespace cascade::office::xlsx
