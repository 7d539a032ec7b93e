#pragma once

#include "core/evaluation/environment.h"
#include "sources/stand_in.h"
#include "workbook/cell.h"

#include <stdexcept>
#include <variant>
#include <vector>

namespace cascade {

/// Like a CellId it is never given out twice, and an undo brings the same one back.
enum class SheetId : std::uint32_t { None = UINT32_MAX };

/// What belongs to the workbook as a whole.
struct Settings {
    std::string culture;  ///< Empty: the default of whoever opens it.
    std::string timeZone; ///< An IANA name. Empty: the machine's.
    Marginalia marginalia;
    std::vector<std::string> closingComments;
    Rules rules = Rules::Standard;
    std::vector<StandIn> standIns;

    bool operator==(const Settings&) const = default;
};

/// The smallest changes to a workbook. Each has an inverse that is one of them too. They rewrite
/// no references: editing/rename.h makes the edits that do.
namespace edit {

constexpr std::size_t atEnd = SIZE_MAX;

struct InsertCell {
    SheetId sheet = SheetId::None;
    Cell cell;
    std::size_t position = atEnd;
    CellId id = CellId::None; ///< Set only to bring a removed cell back.
};

struct RemoveCell {
    CellId id = CellId::None;
};

struct ReplaceCell {
    CellId id = CellId::None;
    Cell cell;
};

struct MoveCell {
    CellId id = CellId::None;
    SheetId sheet = SheetId::None;
    std::size_t position = atEnd; ///< Where it is afterwards.
};

struct InsertSheet {
    Text name;
    std::size_t position = atEnd;
    std::vector<std::string> comments;
    SheetId id = SheetId::None; ///< Set only to bring a removed sheet back.
};

/// The sheet must be empty.
struct RemoveSheet {
    SheetId id = SheetId::None;
};

struct RenameSheet {
    SheetId id = SheetId::None;
    Text name;
};

struct MoveSheet {
    SheetId id = SheetId::None;
    std::size_t position = atEnd;
};

struct ChangeSettings {
    Settings settings;
};

} // namespace edit

using Edit = std::variant<edit::InsertCell, edit::RemoveCell, edit::ReplaceCell, edit::MoveCell,
                          edit::InsertSheet, edit::RemoveSheet, edit::RenameSheet, edit::MoveSheet,
                          edit::ChangeSettings>;
using Edits = std::vector<Edit>;

/// A change that cannot be made, with the reason for the user. Nothing has changed.
class EditRefused : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

} // namespace cascade
