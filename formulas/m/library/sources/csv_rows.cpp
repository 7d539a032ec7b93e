#include "m/library/sources/csv_rows.h"

#include "m/library/sources/read_once.h"
#include "m/library/text/encoding.h"
#include "plans/plan.h"
#include "plans/reading.h"
#include "tables/lazy_column.h"

#include <fmt/ranges.h>

#include <algorithm>

namespace cascade::m {
namespace {

Ref<const Names> namesOf(const Value& columns, std::size_t width) {
    if (columns.is(Kind::List)) {
        return distinctNames(expectNames(columns), "column");
    }
    std::vector<Text> names;
    names.reserve(width);
    for (std::size_t index = 0; index < width; ++index) {
        names.push_back(defaultColumnName(index));
    }
    return makeNames(std::move(names));
}

/// Each cell is a list of the field, and of those after it.
Ref<const Column> withExtrasInLists(Ref<const Column> last, std::vector<CsvExtras> extras) {
    const std::size_t size = last->size();
    return lazyColumn(size, [last = std::move(last), extras = std::move(extras)](std::size_t row) {
        std::vector<Value> items{last->slot(row)};
        const auto found = std::ranges::lower_bound(extras, row, {}, &CsvExtras::row);
        if (found != extras.end() && found->row == row) {
            items.insert(items.end(), found->fields.begin(), found->fields.end());
        }
        return Value(makeList(std::move(items)));
    });
}

/// Every cell of a row that is too long becomes an error.
void refuseLongRows(CsvContents& contents, std::size_t firstRow) {
    const std::size_t width = contents.columns.size();
    for (Ref<const Column>& column : contents.columns) {
        std::vector<Value> cells = column->slots();
        for (const CsvExtras& extras : contents.extras) {
            cells[extras.row] =
                errorValue(Reason::DataFormat,
                           message("Row {} has {} fields, but there are {} columns.",
                                   firstRow + extras.row + 1, width + extras.fields.size(), width));
        }
        column = makeColumn(std::move(cells));
    }
}

/// The rows under the names `Column1` and so on.
Value numberedTable(CsvContents contents, ExtraValues extras, std::size_t firstRow) {
    const std::size_t width = contents.columns.size();
    std::vector<Value> types(width, primitiveType(TypeKind::Text, true));
    if (extras == ExtraValues::List && width > 0) {
        contents.columns.back() =
            withExtrasInLists(contents.columns.back(), std::move(contents.extras));
        types.back() = primitiveType(TypeKind::List);
    } else if (!contents.extras.empty()) {
        refuseLongRows(contents, firstRow);
    }
    return makeTable({.names = namesOf({}, width),
                      .columns = std::move(contents.columns),
                      .rowCount = contents.rowCount,
                      .types = std::move(types)});
}

Value named(const Value& table, const Value& columns) {
    if (!columns.is(Kind::List)) {
        return columns.is(Kind::Type) ? withType(table, columns) : table;
    }
    TableParts parts = table.as<Table>().parts();
    parts.names = namesOf(columns, parts.columns.size());
    return makeTable(std::move(parts));
}

void warnOfStrayQuote(Context& context, std::size_t line) {
    context.warn(message("A quote in the row that begins on line {} is not closed where a "
                         "field ends, so what follows it was read into one field.",
                         line));
}

std::string readingOf(const CsvFormat& format) {
    const CsvDialect& dialect = format.layout.dialect;
    return fmt::format("CSV {} {} {} {} {} {} {} {}", dialect.delimiters, dialect.fixedPositions,
                       dialect.mergesDelimiters, dialect.quotesAnywhere, dialect.quotesLineBreaks,
                       format.layout.width.value_or(SIZE_MAX), static_cast<int>(format.extras),
                       format.encoding.isNull() ? 0 : expectInt32(format.encoding));
}

Value wholeTable(Context& context, const Value& contents, const CsvFormat& format) {
    constexpr std::uint64_t bytesPerByte = 3;
    const auto read = [&](Context& own) {
        std::string decoded;
        const std::string_view text = viewAsUtf8(own, contents, format.encoding, decoded);
        CsvContents rows = readCsv(own, text, format.layout);
        if (rows.strayQuoteRow) {
            warnOfStrayQuote(own, lineOfByte(text, *rows.strayQuoteRow));
        }
        return numberedTable(std::move(rows), format.extras, 0);
    };
    return named(readOnce(context, contents, readingOf(format), bytesPerByte, read),
                 format.columns);
}

class CsvChunks final : public ChunkReader {
public:
    CsvChunks(Context& context, const Binary& file, CsvFormat format)
        : context_(context), lines_(context, file, format.encoding), format_(std::move(format)) {}

    std::optional<Chunk> next() override {
        if (lines_.isAtEnd() && text_.empty()) {
            return std::nullopt;
        }
        const Value rows = nextRows();
        return Chunk{share(rows.as<Table>()), {}, rows.as<Table>().rowCount()};
    }

    /// At least one, unless the file has no more.
    Value nextRows() {
        CsvContents rows;
        do {
            readLines();
            format_.layout.isPartial = !lines_.isAtEnd();
            rows = readCsv(context_, text_, format_.layout);
        } while (rows.rowCount == 0 && !lines_.isAtEnd());
        format_.layout.width = rows.columns.size();
        if (rows.strayQuoteRow && !std::exchange(hasWarned_, true)) {
            warnOfStrayQuote(context_, linesRead_ + lineOfByte(text_, *rows.strayQuoteRow));
        }
        linesRead_ += lineOfByte(text_, rows.end) - 1;
        text_.erase(0, rows.end);
        const std::size_t firstRow = std::exchange(rowsRead_, rowsRead_ + rows.rowCount);
        return named(numberedTable(std::move(rows), format_.extras, firstRow), format_.columns);
    }

private:
    /// Chunks start small, so that the first rows come at once.
    void readLines() {
        constexpr std::size_t chunksPerFirst = 64;
        if (text_.size() > limits::textLength) {
            throw LimitExceeded(message("The row that begins on line {} is over {} bytes long. Is "
                                        "a quote in it never closed?",
                                        linesRead_ + 1, limits::textLength));
        }
        const std::size_t most = context_.environment().streams.chunkBytes;
        chunkBytes_ = std::clamp(chunkBytes_ * 2, most / chunksPerFirst + 1, most);
        std::string more = lines_.next(std::max(chunkBytes_, text_.size()));
        text_ = text_.empty() ? std::move(more) : std::move(text_) + more;
    }

    Context& context_;
    Utf8Lines lines_;
    CsvFormat format_;
    std::string text_; ///< What is decoded and not yet rows. It begins with a row.
    std::size_t chunkBytes_ = 0;
    std::size_t linesRead_ = 0;
    std::size_t rowsRead_ = 0;
    bool hasWarned_ = false;
};

class CsvScan final : public plans::Plan {
public:
    CsvScan(Context& context, const Binary& file, CsvFormat format)
        : Plan(plans::step::Scan{message("{} bytes of CSV", file.size())}, {}),
          context_(share(context)), file_(share(file)), format_(std::move(format)) {}

    Extent extent() const override { return shareOfLimit() > 1 ? Extent::Large : Extent::Small; }
    bool endsSoon() const override { return extent() == Extent::Small; }
    double shareOfLimit() const override {
        return static_cast<double>(file_->size()) /
               static_cast<double>(context_->environment().streams.heldBytes + 1);
    }

private:
    std::unique_ptr<ChunkReader> open() const override {
        return std::make_unique<CsvChunks>(*context_, *file_, format_);
    }

    /// Whatever holds all of a file that fits in memory shares its rows through the cache.
    std::optional<Chunk> readAtOnce() const override {
        if (file_->size() > limits::binaryLength) {
            return std::nullopt;
        }
        return Chunk{share(wholeTable(*context_, file_, format_).as<Table>())};
    }

    Ref<Context> context_;
    Ref<const Binary> file_;
    CsvFormat format_;
};

} // namespace

Value csvTable(Context& context, const Value& contents, const CsvFormat& format) {
    constexpr std::size_t filesPerChunk = 4;
    if (!contents.is(Kind::Binary) ||
        contents.as<Binary>().size() <= context.environment().streams.chunkBytes / filesPerChunk) {
        return wholeTable(context, contents, format);
    }
    if (const std::optional<Value> known =
            documentReadBefore(context, contents, readingOf(format))) {
        return named(*known, format.columns);
    }
    const auto& file = contents.as<Binary>();
    const Value first = CsvChunks(context, file, format).nextRows();
    const Ref<const Table> table =
        make<Table>(first.as<Table>(), make<CsvScan>(context, file, format));
    plans::isStream(context, *table); // A debugger sees the file read here.
    return Value(table).annotated(first.metadata(), first.ascribedType());
}

} // namespace cascade::m
