#include "foreign_support/archives.h"

#include "core/text/unicode.h"
#include "culture/encoding.h"

#include <zip.h>

#include <memory>
#include <stdexcept>

namespace cascade::testing {

std::string zipOf(const Parts& parts) {
    const std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> buffer(
        zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
    zip_source_keep(buffer.get());
    zip_t* const archive = zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr);
    for (const auto& [name, bytes] : parts) {
        zip_source_t* const source = zip_source_buffer(archive, bytes.data(), bytes.size(), 0);
        const zip_int64_t index = zip_file_add(archive, name.c_str(), source, ZIP_FL_OVERWRITE);
        // A fixed date makes the same parts give the same bytes.
        constexpr zip_uint16_t firstOf1980 = 0x21;
        zip_file_set_dostime(archive, static_cast<zip_uint64_t>(index), 0, firstOf1980, 0);
    }
    zip_stat_t status;
    if (zip_close(archive) != 0 || zip_source_stat(buffer.get(), &status) != 0 ||
        zip_source_open(buffer.get()) != 0) {
        throw std::runtime_error("The archive could not be written.");
    }
    std::string bytes(status.size, '\0');
    zip_source_read(buffer.get(), bytes.data(), bytes.size());
    zip_source_close(buffer.get());
    return bytes;
}

std::string utf16Bytes(std::string_view text) {
    return encode(toUtf16(text), CodePage::Utf16);
}

} // namespace cascade::testing
