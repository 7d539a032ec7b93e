#pragma once

#include "core/text/message.h"
#include "m/language.h"
#include "support/standalone.h"

#include <QFile>

#include <map>

/// Files in memory, and formulas that read them.
namespace cascade::testing {

/// Bytes by path.
using Files = std::map<std::string, std::string>;

class MemoryFiles final : public FileSystem {
public:
    explicit MemoryFiles(Files files) : files_(std::move(files)) {}

    Ref<const Binary> read(const std::string& path) const override {
        if (!files_.contains(path)) {
            raise(makeError(u"DataSource.NotFound", message("There is no file '{}'.", path)));
        }
        reads.push_back(path);
        return make<Binary>(files_.at(path));
    }

    std::vector<FolderEntry> list(const std::string& path) const override {
        const std::string folder = path + '/';
        std::vector<FolderEntry> entries;
        for (const auto& [file, bytes] : files_) {
            if (!file.starts_with(folder)) {
                continue;
            }
            const std::size_t slash = file.find('/', folder.size());
            const std::string name = file.substr(folder.size(), slash - folder.size());
            if (entries.empty() || entries.back().name != name) {
                entries.push_back({.name = name,
                                   .folder = folder,
                                   .isFolder = slash != std::string::npos,
                                   .size = bytes.size(),
                                   .modifiedUtc = DateTime::of(*Date::fromCivil(2026, 7, 1))});
            }
        }
        return entries;
    }

    std::uint64_t version(const std::string&) const override { return 0; }

    mutable std::vector<std::string> reads;

private:
    Files files_;
};

/// The formula's literal, or its error's message.
inline QString resultOf(const std::string& formula, std::shared_ptr<const FileSystem> files) {
    const Evaluation evaluation =
        evaluate(m::language(), formula, {.timeZone = "Europe/Berlin", .files = std::move(files)});
    return QString::fromStdString(evaluation.message.empty() ? evaluation.literal
                                                             : evaluation.message);
}

/// In the formula, `File` is the bytes and `Data` gives the data of an item by its name.
/// `Shown` does the same with the option ApplyFormats.
inline QString fromWorkbook(const std::string& bytes, std::string_view formula) {
    return resultOf(message(R"(let File = File.Contents("book.xlsx"),
                                   Data = (name) => Excel.Workbook(File){{[Name = name]}}[Data],
                                   Shown = (name) =>
                                       Excel.Workbook(File, [ApplyFormats = true]){{[Name = name]}}[Data]
                               in {})",
                            formula),
                    std::make_shared<MemoryFiles>(Files{{"book.xlsx", bytes}}));
}

inline std::string fixture(const QString& name) {
    QFile file("tests/m/data/" + name);
    return file.open(QIODevice::ReadOnly) ? file.readAll().toStdString() : "";
}

} // namespace cascade::testing
