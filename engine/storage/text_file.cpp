#include "storage/text_file.h"

#include "core/text/message.h"
#include "culture/encoding_detection.h"
#include "storage/opened_file.h"

namespace cascade {

std::string decodeTextFile(std::string bytes, std::vector<FileWarning>& warnings) {
    const CodePage codePage = detectCodePage(bytes);
    const bool isMarked = markedCodePage(bytes).has_value();
    if (codePage == CodePage::Utf8 && isValidUtf8(bytes)) {
        return bytes.erase(0, isMarked ? byteOrderMark(codePage).size() : 0);
    }
    const std::u16string text = decodeMarked(bytes, codePage);
    const std::string_view body =
        std::string_view(bytes).substr(isMarked ? byteOrderMark(codePage).size() : 0);
    if ((isMarked || codePage == CodePage::Utf8) && encode(text, codePage) != body) {
        const std::u16string_view before =
            std::u16string_view(text).substr(0, text.find(u'\uFFFD'));
        throw FileError("The text is damaged: these bytes are no character in the file's encoding.",
                        FormulaPlace{{1, 1}, 1}.positionOf(before, before.size()));
    }
    if (!isMarked && codePage != CodePage::Utf16 && codePage != CodePage::Utf16BigEndian) {
        warnings.push_back({{},
                            message("The file is not UTF-8, and was read in the code page {}. "
                                    "Check its accented letters.",
                                    static_cast<int>(codePage))});
    }
    return toUtf8(text);
}

} // namespace cascade
