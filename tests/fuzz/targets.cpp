#include "fuzz/targets.h"

#include "calculation/budgets.h"
#include "calculation/evaluate.h"
#include "core/language/authoring.h"
#include "core/text/unicode.h"
#include "culture/culture.h"
#include "culture/date_format.h"
#include "culture/date_parsing.h"
#include "culture/encoding_detection.h"
#include "culture/number_format.h"
#include "culture/number_parsing.h"
#include "engine_support/model.h"
#include "fuzz/foreign_targets.h"
#include "import/layout.h"
#include "storage/workbook_format.h"
#include "value_text/display.h"
#include "value_text/typed_values.h"
#include "workbook/languages.h"

#include <array>

namespace cascade::testing {
namespace {

void require(bool holds, const char* promise) {
    if (!holds) {
        throw std::logic_error(promise);
    }
}

/// An endless formula is no fault, so long as it can be stopped.
template <typename Work>
void briefly(const CalculatedWorkbook& workbook, const Work& work) {
    constexpr double seconds = 0.1;
    const Deadline deadline(*workbook.options().cancel, seconds);
    try {
        valueOrFailure([&] {
            work();
            return Value();
        });
    } catch (const Cancelled&) {
        return;
    }
}

void calculate(Model& model, const Formula& formula) {
    briefly(model, [&] {
        Calculator& calculator = model.calculator();
        const Place place{model.contents().sheets()[0].id};
        const Evaluation evaluation =
            evaluate(calculator, formula, place, *calculator.makeContext());
        for (const Diagnostic& fault : evaluation.diagnostics) {
            require(fault.span.start <= fault.span.end && fault.span.end <= formula.source.size(),
                    "A diagnostic lies inside its formula.");
        }
        formula.language->literal(evaluation.outcome.result);
    });
}

void feedFormula(const Language& language, std::string_view bytes) {
    const std::u16string source = toUtf16(bytes);
    const Authoring& authoring = language.authoring();
    const bool parses = language.checkSyntax(source, Dialect::Dot).empty();
    language.readDocument(source, Dialect::Comma);
    authoring.highlight(source, Dialect::Dot);
    authoring.outline(source, Dialect::Dot);
    authoring.callAt(source, Dialect::Dot, static_cast<std::uint32_t>(source.size() / 2));
    if (parses) {
        require(language.checkSyntax(authoring.format(source, Dialect::Dot), Dialect::Dot).empty(),
                "A formatted formula parses.");
        const std::u16string converted = authoring.convert(source, Dialect::Dot, Dialect::Comma);
        require(authoring.convert(converted, Dialect::Comma, Dialect::Dot) == source,
                "A formula converts back to the same text.");
    }
    Model model;
    calculate(model, {&language, source});
}

void feedPowerFx(std::string_view bytes) {
    feedFormula(powerFxLanguage(), bytes);
}

void feedM(std::string_view bytes) {
    feedFormula(mLanguage(), bytes);
}

/// The first line is a format, and the rest is text to read.
void feedFormats(std::string_view bytes) {
    constexpr std::array tags{"en-US", "de-DE", "ar-SA", "th-TH"};
    const Culture& culture = *Culture::named(tags.at(bytes.size() % tags.size()));
    const std::size_t end = std::min(bytes.find('\n'), bytes.size());
    const std::u16string format = toUtf16(bytes.substr(0, end));
    const std::u16string text = toUtf16(bytes.substr(std::min(end + 1, bytes.size())));
    const double number = parseDouble(text, culture.numbers()).value_or(-1234.5678);
    const Decimal decimal = parseDecimal(text, culture.numbers()).value_or(Decimal(7));
    const auto parsed = parseMoment(text, culture.dates(), 2026).value_or(ParsedMoment());
    const DateTime moment =
        DateTime::of(parsed.date.value_or(Date()), parsed.time.value_or(Time()));
    valueOrFailure([&] {
        parseMomentExactly(text, format, culture.dates(), 2026);
        formatNumber(number, format, culture.numbers());
        formatNumber(decimal, format, culture.numbers());
        formatDateTime(moment, format, culture.dates());
        for (const Value& value :
             {Value(number), Value(decimal), Value(moment), readTypedValue(text, culture)}) {
            displayText(value, culture, format);
        }
        return Value();
    });
}

void feedCsv(std::string_view bytes) {
    constexpr std::array options{
        u"[]",
        u"[Delimiter = \";\", QuoteStyle = QuoteStyle.None]",
        u"[Encoding = 1200]",
        u"[CsvStyle = CsvStyle.QuoteAlways, Columns = 3, ExtraValues = ExtraValues.List]",
        u"[Delimiter = \"\", Encoding = 1252]",
        u"[Delimiter = \"::\", Columns = 2]"};
    const std::u16string text = decodeMarked(bytes, detectCodePage(bytes));
    findHeader(examineDelimited(text, findDelimiter(text), true).rows);
    Model model;
    model.set(u"Bytes", HostValue{Ref<const Binary>(make<Binary>(std::string(bytes)))});
    model.update();
    const std::u16string query =
        u"let T = Table.PromoteHeaders(Csv.Document(Bytes, " +
        std::u16string(options.at(bytes.size() % options.size())) +
        u")), Names = Table.ColumnNames(T) in {T, Table.TransformColumnTypes("
        u"T, {{Names{0}, type number}, {Names{1}, type date}})}";
    calculate(model, {&mLanguage(), query});
}

void feedWorkbook(std::string_view bytes) {
    Contents contents;
    try {
        contents = readWorkbook(toUtf8(toUtf16(bytes))).contents;
    } catch (const FileError&) {
        return;
    }
    const std::string saved = writeWorkbook(contents);
    require(writeWorkbook(readWorkbook(saved).contents) == saved,
            "A saved workbook opens the same.");
    CalculatedWorkbook workbook(std::move(contents));
    briefly(workbook, [&] { workbook.recalculate(); });
}

} // namespace

std::span<const FuzzTarget> fuzzTargets() {
    static const std::vector<FuzzTarget> targets = [] {
        std::vector<FuzzTarget> all = foreignTargets();
        all.insert(all.begin(), {{"powerfx", feedPowerFx},
                                 {"m", feedM},
                                 {"formats", feedFormats},
                                 {"csv", feedCsv},
                                 {"workbook", feedWorkbook}});
        return all;
    }();
    return targets;
}

} // namespace cascade::testing
