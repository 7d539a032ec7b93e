#include "tables/csv/reader.h"

#include "core/evaluation/context.h"
#include "core/runtime/large_arrays.h"
#include "tables/column_view.h"
#include "tables/parallel.h"

#include <algorithm>
#include <atomic>

/// The text is cut at line breaks, on the guess that none of them is quoted, and the pieces are
/// read at once. A piece that ends between quotes shows the guess wrong for the next one, which is
/// then read again from where its first row really begins.
namespace cascade {
namespace {

/// Whole rows that follow one another.
struct Piece {
    std::vector<Cells> columns;
    std::vector<CsvExtras> extras; ///< Rows count from the piece's first.
    RowIndex rowCount = 0;
    std::size_t end = 0; ///< Where the next row begins.
    std::optional<std::size_t> strayQuoteRow;
};

class PieceReader {
public:
    PieceReader(const Context& context, std::string_view text, const CsvLayout& layout,
                std::size_t width)
        : context_(context), text_(text), layout_(layout), width_(width) {}

    /// The rows that begin from `start` up to `stop`, less one that is still quoted at `limit`.
    Piece read(std::size_t start, std::size_t stop, std::size_t limit) {
        // The whole column has a larger dictionary. This one only spares it the common texts.
        constexpr std::size_t dictionarySize = 2'048;
        std::vector<TextPoolBuilder> pools;
        std::generate_n(std::back_inserter(pools), width_, [] {
            return TextPoolBuilder(TextPoolBuilder::Storage::Packed, dictionarySize);
        });
        std::vector<std::vector<TextCode>> codes(width_);
        CsvRowReader row(layout_.dialect, text_.substr(0, limit), start);
        Piece piece{.end = start};
        while (piece.end < stop &&
               (row.readRow() || (limit == text_.size() && !layout_.isPartial))) {
            context_.checkCancelled();
            if (row.fieldCount() != width_) [[unlikely]] {
                noteUneven(row, piece);
            }
            if (row.hasStrayQuote() && !piece.strayQuoteRow) [[unlikely]] {
                piece.strayQuoteRow = piece.end;
            }
            for (std::size_t column = 0; column < width_; ++column) {
                codes[column].push_back(pools[column].add(
                    column < row.fieldCount() ? row.field(column) : std::u16string_view()));
            }
            ++piece.rowCount;
            piece.end = row.position();
        }
        for (std::size_t column = 0; column < width_; ++column) {
            piece.columns.emplace_back(std::move(codes[column]), pools[column].finish());
        }
        return piece;
    }

private:
    void noteUneven(const CsvRowReader& row, Piece& piece) {
        if (row.fieldCount() < width_) {
            // These cells take memory that the size of the text does not bound.
            limits::checkItemCount(static_cast<double>(fillerCount_ += width_ - row.fieldCount()));
        } else if (layout_.keepsExtras) {
            piece.extras.push_back({.row = piece.rowCount});
            for (std::size_t index = width_; index < row.fieldCount(); ++index) {
                piece.extras.back().fields.emplace_back(row.field(index));
            }
        }
    }

    const Context& context_;
    std::string_view text_;
    const CsvLayout& layout_;
    std::size_t width_;
    std::atomic<std::size_t> fillerCount_ = 0;
};

std::size_t widthOf(std::string_view text, const CsvLayout& layout) {
    if (layout.width) {
        return *layout.width;
    }
    CsvRowReader first(layout.dialect, text, 0);
    first.readRow();
    return first.fieldCount();
}

/// The starts of the next few pieces, and then their end. Memory holds only those at one time.
std::vector<std::size_t> cutsOf(std::string_view text, std::size_t start, std::size_t pieceSize) {
    constexpr std::size_t piecesPerThread = 4;
    std::vector<std::size_t> cuts{start};
    while (cuts.back() < text.size() && cuts.size() <= threadCount() * piecesPerThread) {
        const std::size_t lineEnd = text.find('\n', cuts.back() + pieceSize);
        cuts.push_back(lineEnd == std::string_view::npos ? text.size() : lineEnd + 1);
    }
    return cuts;
}

std::vector<Piece> readPieces(PieceReader& reader, std::span<const std::size_t> cuts,
                              std::size_t textSize) {
    std::vector<Piece> guessed(cuts.size() - 1);
    parallelFor(guessed.size(), [&](std::size_t index) {
        guessed[index] = reader.read(cuts[index], cuts[index + 1], cuts[index + 1]);
    });
    std::vector<Piece> pieces;
    std::size_t position = cuts.front();
    for (std::size_t index = 0; index < guessed.size(); ++index) {
        if (position == cuts[index]) {
            position = pieces.emplace_back(std::move(guessed[index])).end;
        }
        guessed[index] = {};
        if (position < cuts[index + 1]) {
            position = pieces.emplace_back(reader.read(position, cuts[index + 1], textSize)).end;
        }
        if (position < cuts[index + 1]) {
            break; // The row there goes on in text that is yet to come.
        }
    }
    return pieces;
}

class ColumnBuilder {
public:
    void add(const Cells& run) { pool_.addAll(run.texts(), run.elements<TextCode>(), codes_); }
    void expectGrowth(double factor) {
        pool_.expectGrowth(factor);
        growLarge(codes_, factor);
    }
    Ref<const Column> finish() { return storedColumn({std::move(codes_), pool_.finish()}); }

private:
    TextPoolBuilder pool_{TextPoolBuilder::Storage::Packed};
    std::vector<TextCode> codes_;
};

void addRows(CsvContents& contents, Piece& piece) {
    for (CsvExtras& extras : piece.extras) {
        extras.row += static_cast<RowIndex>(contents.rowCount);
        contents.extras.push_back(std::move(extras));
    }
    contents.strayQuoteRow = contents.strayQuoteRow ? contents.strayQuoteRow : piece.strayQuoteRow;
    contents.rowCount += piece.rowCount;
    limits::checkItemCount(static_cast<double>(contents.rowCount));
}

} // namespace

CsvContents readCsv(const Context& context, std::string_view text, const CsvLayout& layout) {
    const std::size_t width = widthOf(text, layout);
    constexpr std::size_t mostColumns = 100'000;
    if (width > mostColumns) {
        throw LimitExceeded("A CSV document cannot have more than 100,000 columns.");
    }
    PieceReader reader(context, text, layout, width);
    std::vector<ColumnBuilder> columns(width);
    CsvContents contents;
    std::size_t& position = contents.end;
    for (bool isCutShort = false; position < text.size() && !isCutShort;) {
        const std::vector<std::size_t> cuts = cutsOf(text, position, layout.pieceSize);
        std::vector<Piece> pieces = readPieces(reader, cuts, text.size());
        position = pieces.back().end;
        isCutShort = position < cuts.back();
        for (Piece& piece : pieces) {
            addRows(contents, piece);
        }
        // The rest of the text may be unlike its start, so the guess is trusted only so far.
        constexpr double mostGrowth = 100;
        const double growth = std::min(
            static_cast<double>(text.size()) / static_cast<double>(position + 1), mostGrowth);
        parallelFor(width, [&](std::size_t column) {
            for (const Piece& piece : pieces) {
                columns[column].add(piece.columns[column]);
            }
            columns[column].expectGrowth(growth);
        });
    }
    for (ColumnBuilder& column : columns) {
        contents.columns.push_back(column.finish());
    }
    return contents;
}

} // namespace cascade
