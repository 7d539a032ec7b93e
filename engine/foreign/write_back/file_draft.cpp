#include "foreign/write_back/file_draft.h"

#include "core/text/message.h"
#include "culture/encoding_detection.h"
#include "foreign/write_back/file_editor.h"
#include "storage/disk.h"

namespace cascade::foreign {

FileDraft::FileDraft(const std::filesystem::path& path) {
    if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
        return;
    }
    const std::string bytes = readWholeFile(path);
    fingerprint_ = fingerprintOf(bytes);
    codePage_ = detectCodePage(bytes);
    isMarked_ = markedCodePage(bytes).has_value();
    original_ = decodeMarked(bytes, codePage_);
    text_ = original_;
    isReversible_ = bytesOf(original_) == bytes;
}

void FileDraft::setText(std::u16string text) {
    const std::string bytes = bytesOf(text);
    if (!isReversible_ || decodeMarked(bytes, detectCodePage(bytes)) != text) {
        throw NotWritable(message("cannot be written in its file's encoding, the code page {}. "
                                  "Save the file as UTF-8 first.",
                                  static_cast<int>(codePage_)));
    }
    text_ = std::move(text);
}

std::string FileDraft::bytesOf(std::u16string_view text) const {
    return std::string(isMarked_ ? byteOrderMark(codePage_) : "") + encode(text, codePage_);
}

} // namespace cascade::foreign
