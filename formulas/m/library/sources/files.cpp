#include "core/values/record.h"
#include "culture/time_zone.h"
#include "m/library/options.h"
#include "m/library/sources/file_types.h"
#include "m/library/sources/table_builder.h"

#include <algorithm>

namespace cascade::m {
namespace {

Value folderContents(Context& context, const std::string& path);

Value localTime(const Context& context, DateTime utc) {
    return context.timeZone().toLocal(utc).local;
}

/// With its dot, or empty.
Text extensionOf(const FolderEntry& entry) {
    const std::size_t dot = entry.isFolder ? std::string::npos : entry.name.rfind('.');
    return dot == std::string::npos ? Text() : Text::fromUtf8(entry.name.substr(dot));
}

/// A file is read, and a folder listed, only when its Content is needed.
Value contentOf(Context& context, const FolderEntry& entry) {
    return lazily([context = share(context), path = entry.folder + entry.name,
                   isFolder = entry.isFolder]() -> Value {
        return isFolder ? folderContents(*context, path) : context->readFile(path);
    });
}

Value attributesOf(const FolderEntry& entry) {
    // System and those after Directory are Windows' own, and false. Queries name them all the same.
    static const Ref<const Names> names =
        makeNames({u"Content Type", u"Kind", u"Size", u"ReadOnly", u"Hidden", u"System",
                   u"Directory", u"Archive", u"Device", u"Normal", u"Temporary", u"SparseFile",
                   u"ReparsePoint", u"Compressed", u"Offline", u"NotContentIndexed", u"Encrypted"});
    const FileType type = fileTypeOf(extensionOf(entry));
    std::vector<Value> fields =
        entry.isFolder
            ? std::vector<Value>{Value(), Text(u"Folder"), Value()}
            : std::vector<Value>{Text(type.contentType), Text(type.kind), numberOf(entry.size)};
    fields.insert(fields.end(),
                  {entry.isReadOnly, entry.name.starts_with('.'), false, entry.isFolder});
    fields.resize(names->size(), false);
    return makeRecord(names, std::move(fields));
}

Value tableOf(Context& context, const std::vector<FolderEntry>& entries) {
    TableBuilder table({{u"Content", TypeKind::Any},
                        {u"Name", TypeKind::Text},
                        {u"Extension", TypeKind::Text},
                        {u"Date accessed", TypeKind::DateTime},
                        {u"Date modified", TypeKind::DateTime},
                        {u"Date created", TypeKind::DateTime},
                        {u"Attributes", TypeKind::Record},
                        {u"Folder Path", TypeKind::Text}});
    for (const FolderEntry& entry : entries) {
        table.addRow({contentOf(context, entry), Text::fromUtf8(entry.name), extensionOf(entry),
                      localTime(context, entry.accessedUtc), localTime(context, entry.modifiedUtc),
                      localTime(context, entry.createdUtc), attributesOf(entry),
                      Text::fromUtf8(entry.folder)});
    }
    return table.finish({u"Folder Path", u"Name"});
}

Value folderContents(Context& context, const std::string& path) {
    return tableOf(context, context.listFolder(path));
}

/// A folder's own files come before those of its subfolders.
void gatherFiles(Context& context, const std::string& path, std::size_t depth,
                 std::vector<FolderEntry>& files) {
    // Deeper than real folders go, and less than the links that a system follows in one path.
    constexpr std::size_t deepest = 32;
    if (depth > deepest) {
        raiseError(
            Reason::DataSource,
            message("The folder '{}' is more than {} levels down. Does a link lead back to a "
                    "folder above it?",
                    path, deepest));
    }
    context.checkCancelled();
    const std::vector<FolderEntry> entries = context.listFolder(path);
    std::ranges::remove_copy_if(entries, std::back_inserter(files), &FolderEntry::isFolder);
    for (const FolderEntry& entry : entries) {
        if (entry.isFolder) {
            gatherFiles(context, entry.folder + entry.name, depth + 1, files);
        }
    }
}

/// The first argument. The second is for options, of which there are none.
std::string pathOf(const Call& call) {
    [[maybe_unused]] const Options none(call, 1, {});
    return toUtf8(call.text(0));
}

constexpr Declaration declarations[] = {
    {"File.Contents(path as text, optional options as nullable record) as binary",
     "Reads a file. A relative path starts at the workbook's folder.",
     R"(try Text.FromBinary(File.Contents("notes.txt")) otherwise "No notes")", "",
     [](const Call& call) -> Value { return call.context().readFile(pathOf(call)); },
     Purity::ReadsFiles},
    {"Folder.Contents(path as text, optional options as nullable record) as table",
     "Lists the files and folders in a folder, each with its content.",
     R"(try Folder.Contents("data")[Name] otherwise {})", "",
     [](const Call& call) { return folderContents(call.context(), pathOf(call)); },
     Purity::ReadsFiles},
    {"Folder.Files(path as text, optional options as nullable record) as table",
     "Lists the files in a folder and in all the folders below it, each with its content.",
     R"(try Table.SelectRows(Folder.Files("data"), each [Extension] = ".csv") otherwise null)", "",
     [](const Call& call) {
         std::vector<FolderEntry> files;
         gatherFiles(call.context(), pathOf(call), 0, files);
         return tableOf(call.context(), files);
     },
     Purity::ReadsFiles},
};

} // namespace

Family fileFamily() {
    return {"File and Folder", declarations};
}

} // namespace cascade::m
