#include "core/text/message.h"
#include "storage/cell_reader.h"
#include "storage/workbook_format.h"
#include "storage/yaml_keys.h"
#include "workbook/validation.h"

#include <algorithm>
#include <cmath>
#include <exception>

namespace cascade {
namespace {

using yaml::Keys;
using yaml::Node;
using yaml::Shape;

constexpr std::string_view sheetsKey = "sheets";

/// Fills a file's sheets from the portions of YAML, as they come.
class SheetsReader {
public:
    SheetsReader(std::string_view source, OpenedFile& file) : scalars_(source, {}), file_(file) {}

    /// A fault waits for `finish`, because faults of YAML, and a newer version, come first.
    void take(yaml::Portion& portion) {
        try {
            if (!fault_) {
                read(portion);
            }
        } catch (const FileError&) {
            fault_ = std::current_exception();
        }
    }

    /// Gives the comments that follow the last cell.
    std::vector<std::string> finish() {
        if (fault_) {
            std::rethrow_exception(fault_);
        }
        return scalars_.commentsBefore(SIZE_MAX);
    }

private:
    void read(yaml::Portion& portion) {
        const Node& name = portion.name;
        scalars_.add(std::move(portion.comments));
        if (portion.isFirst) {
            sheet_ = file_.contents.nextSheetId();
            refusingAt(name, [&] {
                file_.contents.apply(edit::InsertSheet{.name = Text::fromUtf8(name.text),
                                                       .comments = scalars_.commentsThrough(name)});
            });
        }
        forEachEntry(portion.entries, message("the cells of the sheet '{}'", name.text),
                     [this](const Node& key, const Node& value) { addCell(key, value); });
    }

    void addCell(const Node& key, const Node& value) {
        try {
            file_.contents.addCell(sheet_, readCell(key, value, scalars_, file_));
        } catch (const EditRefused& refusal) {
            const std::optional<CellId> first = file_.contents.find(sheet_, toUtf16(key.text));
            throw first ? repeatedKey(key, lines_[static_cast<std::size_t>(*first)])
                        : FileError(refusal.what(), key.position);
        }
        lines_.push_back(key.position.line);
    }

    ScalarReader scalars_;
    OpenedFile& file_;
    SheetId sheet_ = SheetId::None;
    std::vector<std::uint32_t> lines_; ///< Of each cell's name, by CellId.
    std::exception_ptr fault_;
};

int readVersion(const Node& node, const ScalarReader& scalars) {
    const double version = scalars.number(node, "the format version");
    if (version > formatVersion) {
        throw FileError(message("This workbook has format {}, which needs a newer Cascade. "
                                "This one reads formats up to {}.",
                                node.text, formatVersion),
                        node.position);
    }
    if (version < 1 || version != std::trunc(version)) {
        throw FileError(message("There is no format version {}.", node.text), node.position);
    }
    return static_cast<int>(version);
}

Rules readRules(const Node& node, const ScalarReader& scalars) {
    if (const std::optional<Rules> rules = rulesNamed(scalars.text(node, "the rules"))) {
        return *rules;
    }
    throw FileError(message("The rules are excel or standard, not '{}'.", node.text),
                    node.position);
}

std::vector<StandIn> readStandIns(const Node& node, const ScalarReader& scalars) {
    Settings settings;
    forEachEntry(node, "the sources", [&](const Node& source, const Node& path) {
        settings.standIns.push_back(
            {source.text, path.isNull() ? "" : scalars.text(path, "a stand-in's path")});
    });
    refusingAt(node, [&] { validate(settings); });
    return std::move(settings.standIns);
}

Settings readSettings(Keys& keys, const ScalarReader& scalars, std::vector<FileWarning>& warnings) {
    const int version = readVersion(keys.require("cascade"), scalars);
    const auto readNewKey = [&](std::string_view name, FunctionRef<void(const Node&)> read) {
        if (version == 1) {
            keys.readIfUnderstood(name, warnings, read);
        } else if (const Node* node = keys.find(name)) {
            read(*node);
        }
    };
    Settings settings;
    readNewKey("rules", [&](const Node& node) { settings.rules = readRules(node, scalars); });
    readNewKey("sources",
               [&](const Node& node) { settings.standIns = readStandIns(node, scalars); });
    for (const auto& [key, setting] :
         {std::pair("culture", &settings.culture), std::pair("timezone", &settings.timeZone)}) {
        if (const Node* node = keys.find(key)) {
            *setting = scalars.text(*node, message("the {}", key));
            refusingAt(*node, [&] { validate(settings); });
        }
    }
    return settings;
}

} // namespace

OpenedFile readWorkbook(std::string_view text) {
    OpenedFile file;
    SheetsReader sheetsReader(text, file);
    yaml::Document document =
        yaml::read(text, sheetsKey, [&](yaml::Portion& portion) { sheetsReader.take(portion); });
    const Node& root = document.root;
    if (root.shape != Shape::Mapping) {
        throw FileError("This is not a workbook, which begins with the line 'cascade: 1'.",
                        {std::max(root.position.line, 1U), 1});
    }

    ScalarReader scalars(text, std::move(document.comments));
    Keys keys(root, "the workbook");
    std::vector<FileWarning> warnings;
    Settings settings = readSettings(keys, scalars, warnings);
    const Node& sheets = keys.require(sheetsKey);
    childrenOf(sheets, Shape::Mapping, "the sheets");
    keys.keepRest("", settings.marginalia, warnings);
    file.warnings.insert(file.warnings.begin(), warnings.begin(), warnings.end());

    const Node& keyOfSheets = *(&sheets - 1);
    settings.marginalia.comments = scalars.commentsBefore(keyOfSheets.start);
    settings.closingComments = sheetsReader.finish();
    std::ranges::move(scalars.commentsBefore(SIZE_MAX),
                      std::back_inserter(settings.closingComments));
    if (file.contents.sheets().empty()) {
        file.contents = Contents::blank();
    }
    file.contents.apply(edit::ChangeSettings{std::move(settings)});
    return file;
}

} // namespace cascade
