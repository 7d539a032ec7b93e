#include "engine_support/model.h"

#include "core/text/message.h"
#include "culture/culture.h"
#include "culture/time_zone.h"
#include "storage/workbook_format.h"
#include "workbook/languages.h"
#include "workbook/name_lookup.h"

#include <cstdlib>
#include <fstream>

namespace cascade::testing {
namespace {

WorkbookOptions heldStill(WorkbookOptions options) {
    options.defaultCulture = Culture::named("en-US");
    options.timeZone = TimeZone::named("UTC");
    if (!options.moment) {
        options.moment = [] { return Moment{DateTime::of(*Date::fromCivil(2026, 3, 14)), 1}; };
    }
    return options;
}

Contents sheetOf(std::string_view cells) {
    std::string text = "cascade: 1\nsheets:\n  Main:\n    ";
    for (const char character : cells) {
        text += character;
        text += character == '\n' ? "    " : "";
    }
    return readWorkbook(text).contents;
}

} // namespace

Model::Model(Contents contents, WorkbookOptions options)
    : CalculatedWorkbook(std::move(contents), heldStill(std::move(options))) {
    recalculate();
}

Model::Model(std::string_view cells) : Model(sheetOf(cells)) {}

std::string Model::fx(std::string_view name, std::string_view formula) {
    set(toUtf16(name), Formula{&powerFxLanguage(), toUtf16(formula)});
    return update();
}

std::string Model::m(std::string_view name, std::string_view formula) {
    set(toUtf16(name), Formula{&mLanguage(), toUtf16(formula)});
    return update();
}

std::string Model::remove(std::string_view name) {
    return apply({edit::RemoveCell{id(name)}});
}

std::string Model::apply(Edits edits) {
    change("Test", std::move(edits));
    return update();
}

std::string Model::update() {
    std::string names;
    for (const CellId cell : recalculate()) {
        names += (names.empty() ? "" : " ") + toUtf8(contents().displayName(cell));
    }
    return names;
}

CellId Model::id(std::string_view name) const {
    return requireCell(contents(), toUtf16(name));
}

std::string Model::source(std::string_view name) const {
    return contents().cell(id(name)).formula()->source.utf8();
}

std::string Model::shown(CellId cell, const Result& own) const {
    if (own.value.isError()) {
        return message("error: {}", own.value.as<Error>().message);
    }
    const Language* language = contents().cell(cell).language();
    return toUtf8((language ? *language : mLanguage()).literal(own));
}

Folder::Folder() {
    std::string pattern = std::filesystem::temp_directory_path() / "cascade-test-XXXXXX";
    if (!::mkdtemp(pattern.data())) {
        throw std::system_error(errno, std::generic_category(), pattern);
    }
    path_ = std::filesystem::canonical(pattern);
}

Folder::~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string Folder::write(std::string_view name, std::string_view bytes) const {
    const std::filesystem::path file = path_ / name;
    std::filesystem::create_directories(file.parent_path());
    std::ofstream(file, std::ios::binary) << bytes;
    return file;
}

} // namespace cascade::testing
