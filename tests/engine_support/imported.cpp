#include "engine_support/imported.h"

#include "core/text/unicode.h"
#include "culture/culture.h"
#include "engine_support/checks.h"
#include "export/value_export.h"
#include "storage/disk_file_system.h"
#include "storage/file_error.h"

namespace cascade::testing {

// The query must not depend on the workbook's culture, so that is an unusual one.
Imported::Imported(std::string_view bytes, ImportChoices choices, std::string name,
                   std::string_view locale)
    : name(std::move(name)), plan(planImport({folder.write(this->name, bytes), folder.path(),
                                              std::move(choices), Culture::named(locale)})),
      model(Contents::blank(), {.culture = Culture::named("fa-IR"),
                                .files = std::make_shared<DiskFileSystem>(folder.path())}) {
    model.m("Data", toUtf8(plan.query));
}

std::string Imported::json() const {
    return toJson(model.result(model.id("Data")).value, {});
}

std::string Imported::names() const {
    std::string text;
    for (const ImportedColumn& column : plan.columns) {
        text += (text.empty() ? "" : ",") + column.name.utf8();
    }
    return text;
}

std::string Imported::assumed() const {
    std::string text;
    for (const Assumption& assumption : plan.assumptions) {
        text += assumption.message;
    }
    return text;
}

std::string Imported::jsonAfter(std::string_view bytes) {
    folder.write(name, bytes);
    model.calculator().noteChangedFiles();
    model.update();
    return json();
}

std::string importRefusal(std::string_view bytes, std::string name) {
    return refusalOf<FileError>([&] { const Imported imported(bytes, {}, std::move(name)); });
}

} // namespace cascade::testing
