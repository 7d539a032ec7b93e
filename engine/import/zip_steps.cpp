#include "core/text/message.h"
#include "culture/casing.h"
#include "import/source.h"
#include "storage/file_error.h"
#include "tables/table.h"

#include <algorithm>
#include <array>

namespace cascade {
namespace {

/// M has no function for zip archives. The offsets are those of PKWARE's APPNOTE, 4.3.7 to 4.3.16.
constexpr std::string_view unzipFunction = R"((file as binary) as table =>
        let
            Zip = Binary.Buffer(file),
            Read = (at, size) => List.Accumulate(List.Reverse(Binary.ToList(Binary.Range(Zip, at, size))),
                0, (number, byte) => number * 256 + byte),
            Fail = (cause) => error Error.Record("DataFormat.Error", "The zip archive " & cause),
            Places = List.Numbers(Binary.Length(Zip) - 22, List.Min({Binary.Length(Zip) - 21, 65536}), -1),
            End = List.First(List.Select(Places, each Read(_, 4) = 0x06054B50)) ?? Fail("is cut short."),
            First = if Read(End + 16, 4) < End then Read(End + 16, 4) else Fail("is empty or too large."),
            Content = (entry) =>
                let
                    Local = Read(entry + 42, 4),
                    Start = Local + 30 + Read(Local + 26, 2) + Read(Local + 28, 2),
                    Packed = Binary.Range(Zip, Start, Read(entry + 20, 4))
                in
                    if Number.IsOdd(Read(entry + 8, 2)) then Fail("has a password. Unpack it first.")
                    else if Read(entry + 10, 2) = 0 then Packed
                    else if Read(entry + 10, 2) = 8 then Binary.Decompress(Packed, Compression.Deflate)
                    else Fail("is not packed by deflate. Unpack it first.")
        in
            Table.FromRecords(List.Generate(() => First, each Read(_, 4) = 0x02014B50,
                each _ + 46 + Read(_ + 28, 2) + Read(_ + 30, 2) + Read(_ + 32, 2),
                each [Name = Text.FromBinary(Binary.Range(Zip, _ + 46, Read(_ + 28, 2))),
                    Size = Read(_ + 24, 4), Content = Content(_)])))";

struct Member {
    Text name;
    double size = 0;
};

std::vector<Member> membersOf(const QueryBuilder& query) {
    const Outcome listing = query.probe("Unzip(Bytes)[[Name], [Size]]");
    const auto& table = listing.result.value.as<Table>();
    std::vector<Member> members;
    members.reserve(table.rowCount());
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        members.push_back(
            {table.column(0).at(row).shareText(), table.column(1).at(row).toDouble()});
    }
    return members;
}

/// The documents of office programs are zip archives too, known by the names of their parts.
bool isWorkbook(const std::vector<Member>& members) {
    const auto has = [&members](std::u16string_view start) {
        return std::ranges::any_of(members, [start](const Member& member) {
            return startsWithIgnoringCase(member.name, start);
        });
    };
    if (has(u"mimetype") && has(u"content.xml")) {
        throw FileError("This is an OpenDocument file, such as ods, which cannot be imported. Open "
                        "it in LibreOffice, and save it as xlsx or CSV.");
    }
    if (has(u"Index/Document.iwa")) {
        throw FileError("This is a file of Apple's Numbers, which cannot be imported. Export it "
                        "from there as xlsx or CSV.");
    }
    if (has(u"word/document") || has(u"ppt/presentation")) {
        throw FileError("This is a Word or PowerPoint document, which cannot be imported. Copy its "
                        "table into a workbook, and save that as xlsx or CSV.");
    }
    return has(u"[Content_Types].xml") || has(u"_rels/.rels");
}

/// Not a folder, nor what macOS adds.
bool mayHoldData(const Member& member) {
    const std::u16string_view name = member.name;
    return member.size > 0 && !name.starts_with(u"__MACOSX/") && !name.ends_with(u".DS_Store");
}

bool isNamedAsData(const Member& member) {
    constexpr auto endings =
        std::to_array<std::u16string_view>({u".csv", u".tsv", u".json", u".jsonl", u".ndjson",
                                            u".xml", u".xls", u".xlsx", u".xlsb", u".gz"});
    return std::ranges::any_of(
        endings, [&](auto ending) { return endsWithIgnoringCase(member.name, ending); });
}

} // namespace

std::optional<Text> addZipSteps(Source& source) {
    QueryBuilder query = source.query;
    query.explain("Lists the files of a zip archive.");
    query.define("Unzip", unzipFunction);
    std::vector<Member> members;
    try {
        members = membersOf(query);
    } catch (const FileError&) {
        // Excel.Workbook reads more kinds of archive, and knows best what is wrong with the rest.
        if (startsWithIgnoringCase(toUtf16(source.request.file.extension().string()), u".xls")) {
            return std::nullopt;
        }
        throw;
    }
    if (isWorkbook(members)) {
        return std::nullopt;
    }
    std::erase_if(members, std::not_fn(mayHoldData));
    for (const Member& member : members) {
        source.plan.members.push_back(member.name);
    }
    const auto likeliest = std::ranges::max_element(members, {}, [](const Member& member) {
        return std::pair(isNamedAsData(member), member.size);
    });
    Text name = members[source.chooseMember(likeliest - members.begin())].name;
    query.add("Member", message("Unzip(Bytes){{[Name = {}]}}[Content]", mText(name)));
    source.query = std::move(query);
    return name;
}

} // namespace cascade
