#include "import/query_builder.h"

#include "calculation/evaluate.h"
#include "core/language/authoring.h"
#include "core/text/message.h"
#include "storage/disk_file_system.h"
#include "storage/file_error.h"
#include "workbook/languages.h"

#include <utility>

namespace cascade {

namespace fs = std::filesystem;

std::string mText(std::u16string_view text) {
    return toUtf8(mLanguage().literal({Text(text)}));
}

std::string mList(const std::vector<Text>& texts) {
    std::string items;
    for (const Text& text : texts) {
        items += (items.empty() ? "" : ", ") + mText(text);
    }
    return '{' + items + '}';
}

std::string mField(std::u16string_view name) {
    return message("[{}]", mLanguage().authoring().quoteName(name));
}

QueryBuilder::QueryBuilder(const ImportRequest& request) {
    std::error_code ignored;
    const auto real = [&ignored](const fs::path& path) {
        return fs::weakly_canonical(fs::absolute(path.empty() ? "." : path, ignored), ignored);
    };
    const fs::path file = real(request.file);
    const fs::path relative = file.lexically_relative(real(request.home));
    const bool isInside = !relative.empty() && *relative.begin() != "..";
    bytes_ = message("File.Contents({})", mText(toUtf16((isInside ? relative : file).string())));

    auto files = std::make_shared<DiskFileSystem>(request.home);
    files->allow(file.parent_path());
    scratch_ = std::make_shared<CalculatedWorkbook>(
        Contents::blank(), WorkbookOptions{.files = std::move(files), .cancel = request.cancel});
    scratch_->recalculate();
}

void QueryBuilder::add(std::string name, std::string_view expression) {
    define(name, expression);
    lastStep_ = std::move(name);
}

void QueryBuilder::apply(std::string name, std::string_view function, std::string_view arguments) {
    const char* const gap = arguments.starts_with('\n') ? "" : " ";
    add(std::move(name), message("{}({},{}{})", function, lastStep_, gap, arguments));
}

void QueryBuilder::define(std::string_view name, std::string_view expression) {
    steps_ += message(",\n{}    {} = {}", std::exchange(comment_, {}), name, expression);
}

void QueryBuilder::explain(std::string_view comment) {
    comment_ += message("    // {}\n", comment);
}

std::u16string QueryBuilder::text() const {
    return textWith(bytes_);
}

std::u16string QueryBuilder::textWith(std::string_view bytes) const {
    return toUtf16(message("let\n    Bytes = {}{}\nin\n    {}", bytes, steps_, lastStep_));
}

Outcome QueryBuilder::run() const {
    const std::string bytes =
        sampleBytes_ ? message("Binary.Range({}, 0, {})", bytes_, *sampleBytes_) : bytes_;
    Calculator& calculator = scratch_->calculator();
    Evaluation evaluation =
        evaluate(calculator, {&mLanguage(), textWith(bytes)},
                 {scratch_->contents().sheets().front().id}, *calculator.makeContext());
    if (!evaluation.diagnostics.empty()) {
        throw FileError(evaluation.diagnostics.front().message);
    }
    if (const Value& value = evaluation.outcome.result.value; value.isError()) {
        throw FileError(value.as<Error>().message.utf8());
    }
    return std::move(evaluation.outcome);
}

Outcome QueryBuilder::probe(std::string_view expression) const {
    QueryBuilder longer = *this;
    longer.add("Probe", expression);
    return longer.run();
}

} // namespace cascade
