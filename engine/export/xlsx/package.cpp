#include "export/xlsx/package.h"

#include "core/text/message.h"
#include "storage/file_error.h"

#include <zip.h>

#include <filesystem>
#include <memory>

namespace cascade::xlsx {
namespace {

/// The last words of a link's type, and of a part's content type.
struct PartTypes {
    std::string_view link;
    std::string_view content;
};

PartTypes typesOf(Package::PartKind kind) {
    using enum Package::PartKind;
    switch (kind) {
    case Workbook:
        return {"officeDocument", "spreadsheetml.sheet.main+xml"};
    case Styles:
        return {"styles", "spreadsheetml.styles+xml"};
    case Worksheet:
        return {"worksheet", "spreadsheetml.worksheet+xml"};
    case Comments:
        return {"comments", "spreadsheetml.comments+xml"};
    case CommentShapes:
        return {"vmlDrawing", "vmlDrawing"};
    }
    return {};
}

void require(bool succeeded) {
    if (!succeeded) {
        throw FileError("The xlsx file's zip archive cannot be made. Memory may be short.");
    }
}

using Source = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;

Source sourceOf(std::string_view bytes) {
    Source source(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr),
                  zip_source_free);
    require(source != nullptr);
    return source;
}

std::string bytesOf(zip_source_t* source) {
    zip_stat_t status;
    require(zip_source_stat(source, &status) == 0 && zip_source_open(source) == 0);
    std::string bytes(status.size, '\0');
    const zip_int64_t count = zip_source_read(source, bytes.data(), bytes.size());
    zip_source_close(source);
    require(std::cmp_equal(count, bytes.size()));
    return bytes;
}

/// libzip takes over one reference to each source that it accepts.
std::string archiveOf(const std::map<std::string, std::string>& files, const CancelFlag& cancel) {
    constexpr zip_uint32_t quickCompression = 3;
    const Source target = sourceOf({});
    std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
        zip_open_from_source(target.get(), ZIP_TRUNCATE, nullptr), zip_discard);
    require(archive != nullptr);
    zip_source_keep(target.get());
    for (const auto& [name, content] : files) {
        const Source source = sourceOf(content);
        const zip_int64_t index = zip_file_add(archive.get(), name.c_str(), source.get(), 0);
        require(index >= 0);
        zip_source_keep(source.get());
        zip_set_file_compression(archive.get(), index, ZIP_CM_DEFLATE, quickCompression);
    }
    const auto isCancelled = [](zip_t*, void* flag) -> int {
        return static_cast<const CancelFlag*>(flag)->isRequested();
    };
    zip_register_cancel_callback_with_state(archive.get(), isCancelled, nullptr,
                                            const_cast<CancelFlag*>(&cancel));
    zip_t* const closing = archive.release();
    if (zip_close(closing) != 0) {
        archive.reset(closing);
    }
    cancel.check();
    require(archive == nullptr);
    return bytesOf(target.get());
}

} // namespace

std::string Package::add(PartKind kind, const std::string& name, std::string content,
                         const std::string& owner) {
    const PartTypes types = typesOf(kind);
    parts_[name] = std::move(content);
    contentTypes_ += message(R"(<Override PartName="/{}" )"
                             R"(ContentType="application/vnd.openxmlformats-officedocument.{}"/>)",
                             name, types.content);
    std::string id = message("rId{}", parts_.size());
    const std::filesystem::path folder = std::filesystem::path(owner).parent_path();
    links_[owner] += message(
        R"(<Relationship Id="{}" Target="{}" )"
        R"(Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{}"/>)",
        id, std::filesystem::path(name).lexically_proximate(folder).generic_string(), types.link);
    return id;
}

std::string Package::zipped(const CancelFlag& cancel) && {
    for (const auto& [owner, links] : links_) {
        const std::size_t nameStart = owner.rfind('/') + 1;
        parts_[message("{}_rels/{}.rels", owner.substr(0, nameStart), owner.substr(nameStart))] =
            message(
                R"(<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">)"
                "{}</Relationships>",
                links);
    }
    parts_["[Content_Types].xml"] = message(
        R"(<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">)"
        R"(<Default Extension="xml" ContentType="application/xml"/><Default Extension="rels" )"
        R"(ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{}</Types>)",
        contentTypes_);
    return archiveOf(parts_, cancel);
}

} // namespace cascade::xlsx
