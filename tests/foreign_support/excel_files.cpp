#include "foreign_support/excel_files.h"

#include "core/text/byte_digits.h"
#include "core/text/message.h"
#include "core/text/percent_encoding.h"
#include "export/xlsx/xml.h"
#include "support/little_endian.h"

#include <QString>

namespace cascade::testing {
namespace {

constexpr std::string_view schemas = "http://schemas.openxmlformats.org";

std::string escaped(std::string_view text) {
    return xlsx::escaped(toUtf16(text));
}

std::string block(std::string_view bytes) {
    return littleEndian(bytes.size(), 4).append(bytes);
}

/// `attributes` and `content` are XML.
std::string part(std::string_view root, std::string_view attributes, std::string_view content) {
    return message(R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?><{0} )"
                   R"(xmlns="{1}/spreadsheetml/2006/main" )"
                   R"(xmlns:r="{1}/officeDocument/2006/relationships" {2}>{3}</{0}>)",
                   root, schemas, attributes, content);
}

/// Parts with their content types, and the links between them.
class Package {
public:
    /// Returns the id of the link from `owner`, which is empty for the package.
    std::string add(const std::string& name, std::string bytes, const std::string& owner,
                    std::string_view linkKind, std::string_view type) {
        parts_.emplace_back(name, std::move(bytes));
        if (!type.empty()) {
            types_ += message(R"(<Override PartName="/{}" ContentType="application/vnd.)"
                              R"(openxmlformats-officedocument.{}+xml"/>)",
                              name, type);
        }
        std::string id = message("rId{}", parts_.size());
        links_[owner] += message(R"(<Relationship Id="{}" Target="/{}" )"
                                 R"(Type="{}/officeDocument/2006/relationships/{}"/>)",
                                 id, name, schemas, linkKind);
        return id;
    }

    Parts finish() && {
        for (const auto& [owner, links] : links_) {
            const std::size_t name = owner.rfind('/') + 1;
            parts_.emplace_back(
                message("{}_rels/{}.rels", owner.substr(0, name), owner.substr(name)),
                message(
                    R"(<Relationships xmlns="{}/package/2006/relationships">{}</Relationships>)",
                    schemas, links));
        }
        parts_.emplace_back(
            "[Content_Types].xml",
            message(R"(<Types xmlns="{}/package/2006/content-types"><Default Extension="rels" )"
                    R"(ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
                    R"(<Default Extension="xml" ContentType="application/xml"/>{}</Types>)",
                    schemas, types_));
        return std::move(parts_);
    }

private:
    Parts parts_;
    std::map<std::string, std::string> links_;
    std::string types_;
};

std::string address(std::size_t row, std::size_t column) {
    return message("{}{}", static_cast<char>('A' + column), row + 1);
}

std::string cellXml(const ExcelCell& cell, const std::string& place) {
    const std::string start = message(R"(<c r="{}" s="{}")", place, static_cast<int>(cell.format));
    const std::string formula = cell.formula.empty() ? "" : "<f>" + escaped(cell.formula) + "</f>";
    if (const auto* number = std::get_if<double>(&cell.value)) {
        return message("{}>{}<v>{}</v></c>", start, formula, *number);
    }
    if (const auto* truth = std::get_if<bool>(&cell.value)) {
        return message(R"({} t="b"><v>{:d}</v></c>)", start, *truth);
    }
    const auto* text = std::get_if<std::string>(&cell.value);
    if (text && text->starts_with('#')) {
        return message(R"({} t="e"><v>{}</v></c>)", start, *text);
    }
    return text ? message(R"({} t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>)", start,
                          escaped(*text))
                : "";
}

std::string rowsXml(const ExcelTable& table) {
    std::vector<std::vector<ExcelCell>> rows{{table.columns.begin(), table.columns.end()}};
    rows.insert(rows.end(), table.rows.begin(), table.rows.end());
    std::string xml;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        xml += message(R"(<row r="{}">)", row + 1);
        for (std::size_t column = 0; column < rows[row].size(); ++column) {
            xml += cellXml(rows[row][column], address(row, column));
        }
        xml += "</row>";
    }
    return xml;
}

std::string tableXml(const ExcelTable& table, std::size_t number) {
    const std::string area = "A1:" + address(table.rows.size(), table.columns.size() - 1);
    const bool isLoaded = !table.query.empty();
    std::string columns;
    for (std::size_t id = 1; id <= table.columns.size(); ++id) {
        columns +=
            message(R"(<tableColumn id="{}" name="{}"{}/>)", id, escaped(table.columns[id - 1]),
                    isLoaded ? message(R"( uniqueName="{0}" queryTableFieldId="{0}")", id) : "");
    }
    return part(
        "table",
        message(R"(id="{0}" name="{1}" displayName="{1}" ref="{2}" totalsRowCount="{3:d}"{4})",
                number, table.name, area, table.hasTotals,
                isLoaded ? R"( tableType="queryTable")" : ""),
        message(R"({}<tableColumns count="{}">{}</tableColumns>)",
                table.isSorted ? message(R"(<sortState ref="{}"/>)", area) : "",
                table.columns.size(), columns));
}

std::string queryTableXml(const ExcelTable& table, std::size_t number) {
    std::string fields;
    for (std::size_t id = 1; id <= table.columns.size(); ++id) {
        const bool isOwn = id + table.ownColumns > table.columns.size();
        fields += message(R"(<queryTableField id="{0}" {1} tableColumnId="{0}"/>)", id,
                          isOwn ? R"(dataBound="0")"
                                : message(R"(name="{}")", escaped(table.columns[id - 1])));
    }
    return part("queryTable", message(R"(name="ExternalData_1" connectionId="{}")", number),
                message(R"(<queryTableRefresh nextId="{}"><queryTableFields count="{}">{})"
                        "</queryTableFields></queryTableRefresh>",
                        table.columns.size() + 1, table.columns.size(), fields));
}

std::string connectionXml(const std::string& query, std::size_t number) {
    const bool needsQuotes = query.find_first_of(" ;\"") != std::string::npos;
    const std::string quoted =
        '"' + QString::fromStdString(query).replace('"', R"("")").toStdString() + '"';
    return message(
        R"(<connection id="{0}" name="Query - {1}" type="5" refreshedVersion="8" )"
        R"(saveData="1"><dbPr connection="Provider=Microsoft.Mashup.OleDb.1;Data Source=)"
        R"($Workbook$;Location={2};Extended Properties=&quot;&quot;" )"
        R"(command="SELECT * FROM [{1}]"/></connection>)",
        number, escaped(query), escaped(needsQuotes ? quoted : query));
}

std::string stylesXml() {
    return part("styleSheet", "",
                R"(<fonts count="1"><font/></fonts><fills count="1"><fill/></fills>)"
                R"(<borders count="1"><border/></borders><cellXfs count="3"><xf numFmtId="0"/>)"
                R"(<xf numFmtId="14"/><xf numFmtId="20"/></cellXfs>)");
}

/// Gives each group a GUID that is its number, and lists them as .NET writes them.
class GroupList {
public:
    std::size_t numberOf(const std::string& path) {
        if (const auto known = numbers_.find(path); known != numbers_.end()) {
            return known->second;
        }
        const std::size_t slash = path.rfind('\\');
        const std::string parent = slash == std::string::npos
                                       ? littleEndian(0, 1)
                                       : '\1' + littleEndian(numberOf(path.substr(0, slash)), 16);
        const std::string name = path.substr(slash + 1);
        const std::size_t number = numbers_.size() + 1;
        entries_ += littleEndian(0, 4) + littleEndian(number, 16) + littleEndian(name.size(), 1) +
                    name + littleEndian(0, 1) + parent + littleEndian(number, 4);
        return numbers_[path] = number;
    }

    std::string bytes() const { return littleEndian(numbers_.size(), 4) + entries_; }

private:
    std::map<std::string, std::size_t> numbers_;
    std::string entries_;
};

std::string item(std::string_view type, std::string_view path, std::string_view entry,
                 std::string_view value) {
    return message("<Item><ItemLocation><ItemType>{}</ItemType><ItemPath>{}</ItemPath>"
                   R"(</ItemLocation><StableEntries><Entry Type="{}" Value="s{}"/>)"
                   "</StableEntries></Item>",
                   type, path, entry, value);
}

std::string metadataOf(const std::map<std::string, std::string>& groups) {
    GroupList list;
    std::string items;
    for (const auto& [query, group] : groups) {
        items += item("Formula", "Section1/" + percentEncoded(query), "QueryGroupID",
                      message("{:08x}-0000-0000-0000-000000000000", list.numberOf(group)));
    }
    items.insert(0, item("AllFormulas", "", "QueryGroups", toBase64(list.bytes())));
    const std::string emptyZip = "PK\5\6" + littleEndian(0, 18);
    return littleEndian(0, 4) +
           block("<LocalPackageMetadataFile><Items>" + items +
                 "</Items></LocalPackageMetadataFile>") +
           block(emptyZip);
}

} // namespace

std::string ExcelFile::mashup() const {
    const std::string package =
        zipOf({{"Config/Package.xml",
                message("<Package><Version>2.100.0.0</Version><MinVersion>2.21.0.0</MinVersion>"
                        "<Culture>{}</Culture></Package>",
                        culture)},
               {"[Content_Types].xml",
                message(R"(<Types xmlns="{}/package/2006/content-types">)"
                        R"(<Default Extension="xml" ContentType="text/xml"/>)"
                        R"(<Default Extension="m" ContentType="application/x-ms-m"/></Types>)",
                        schemas)},
               {"Formulas/Section1.m", "section Section1;\r\n\r\n" + section}});
    return littleEndian(0, 4) + block(package) +
           block("<PermissionList><CanEvaluateFuturePackages>false</CanEvaluateFuturePackages>"
                 "<FirewallEnabled>true</FirewallEnabled></PermissionList>") +
           block(metadataOf(groups)) + block(littleEndian(0, 1));
}

Parts ExcelFile::parts() const {
    const std::string main = "xl/workbook.xml";
    Package package;
    std::string sheets;
    std::string connections;
    for (std::size_t number = 1; number <= tables.size(); ++number) {
        const ExcelTable& table = tables[number - 1];
        const std::string sheetPart = message("xl/worksheets/sheet{}.xml", number);
        const std::string tablePart = message("xl/tables/table{}.xml", number);
        const std::string link = package.add(tablePart, tableXml(table, number), sheetPart, "table",
                                             "spreadsheetml.table");
        if (!table.query.empty()) {
            package.add(message("xl/queryTables/queryTable{}.xml", number),
                        queryTableXml(table, number), tablePart, "queryTable",
                        "spreadsheetml.queryTable");
            connections += connectionXml(table.query, number);
        }
        const std::string content = message(
            R"(<sheetData>{}</sheetData><tableParts count="1"><tablePart r:id="{}"/></tableParts>)",
            rowsXml(table), link);
        sheets += message(R"(<sheet name="{}" sheetId="{}" r:id="{}"/>)", table.name, number,
                          package.add(sheetPart, part("worksheet", "", content), main, "worksheet",
                                      "spreadsheetml.worksheet"));
    }
    std::string defined;
    for (const auto& [name, formula] : names) {
        defined += message(R"(<definedName name="{}">{}</definedName>)", name, escaped(formula));
    }
    package.add(
        main,
        part("workbook", "",
             message("<sheets>{}</sheets>{}", sheets,
                     defined.empty() ? "" : "<definedNames>" + defined + "</definedNames>")),
        "", "officeDocument", "spreadsheetml.sheet.main");
    package.add("xl/styles.xml", stylesXml(), main, "styles", "spreadsheetml.styles");
    if (!connections.empty()) {
        package.add("xl/connections.xml", part("connections", "", connections), main, "connections",
                    "spreadsheetml.connections");
    }
    if (!section.empty()) {
        constexpr std::string_view space = "http://schemas.microsoft.com/DataMashup";
        package.add("customXml/item1.xml",
                    "\xFF\xFE" + utf16Bytes(message(R"(<?xml version="1.0" encoding="utf-16"?>)"
                                                    R"(<DataMashup xmlns="{}">{}</DataMashup>)",
                                                    space, toBase64(mashup()))),
                    main, "customXml", "");
        package.add(
            "customXml/itemProps1.xml",
            message(R"(<ds:datastoreItem ds:itemID="{{00000000-0000-0000-0000-000000000001}}" )"
                    R"(xmlns:ds="{}/officeDocument/2006/customXml"><ds:schemaRefs>)"
                    R"(<ds:schemaRef ds:uri="{}"/></ds:schemaRefs></ds:datastoreItem>)",
                    schemas, space),
            "customXml/item1.xml", "customXmlProps", "customXmlProperties");
    }
    return std::move(package).finish();
}

} // namespace cascade::testing
