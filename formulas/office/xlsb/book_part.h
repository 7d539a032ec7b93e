#pragma once

#include "core/text/text.h"
#include "office/xlsb/records.h"

namespace cascade::office::xlsb {

/// What the workbook's main part says. Sheets are numbered among those of every kind.
struct BookPart {
    struct Sheet {
        Text name;
        std::string link; ///< The id of a relationship. Empty for a module of Excel 5's macros.
        bool isHidden = false;
    };

    struct Cells {
        std::size_t sheet = 0;
        spreadsheet::Area area;
    };

    struct Name {
        Text name;
        bool isHidden = false;
        std::optional<std::size_t> owner; ///< The sheet that the name belongs to, if one.
        std::optional<Cells> cells; ///< Empty for a constant, a formula, or cells that are gone.
    };

    bool countsDaysFrom1904 = false;
    std::vector<Sheet> sheets;
    std::vector<Name> names;
};

BookPart readBookPart(const xlsx::Package& package, const std::string& part);

} // namespace cascade::office::xlsb
