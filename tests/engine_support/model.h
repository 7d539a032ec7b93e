#pragma once

#include "calculation/calculated_workbook.h"

#include <filesystem>
#include <string>

namespace cascade::testing {

/// A workbook that a test edits and reads by name, in UTF-8. It is always up to date. Its culture
/// is en-US, its zone UTC, and its clock and seed stand still.
class Model : public CalculatedWorkbook {
public:
    explicit Model(Contents contents = Contents::blank(), WorkbookOptions options = {});
    /// From the lines under `Main:` of a file, without their indentation.
    explicit Model(std::string_view cells);

    /// Each returns the names of the cells that ran, in order, with spaces between them.
    std::string fx(std::string_view name, std::string_view formula);
    std::string m(std::string_view name, std::string_view formula);
    std::string remove(std::string_view name);
    std::string apply(Edits edits);
    std::string update();

    CellId id(std::string_view name) const;
    std::string source(std::string_view name) const;
    /// The value's literal, or `error: ` and its message.
    std::string operator[](std::string_view name) const { return shown(id(name)); }
    std::string shown(CellId cell) const { return shown(cell, result(cell)); }
    /// The same for another result of the cell.
    std::string shown(CellId cell, const Result& own) const;
};

/// A new folder that is removed with all in it.
class Folder {
public:
    Folder();
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;
    ~Folder();

    const std::filesystem::path& path() const { return path_; }
    std::string operator/(std::string_view name) const { return path_ / name; }
    /// Makes the file, and the folders above it. Returns its path.
    std::string write(std::string_view name, std::string_view bytes) const;

private:
    std::filesystem::path path_;
};

} // namespace cascade::testing
