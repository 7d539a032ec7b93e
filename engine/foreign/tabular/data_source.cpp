#include "foreign/tabular/data_source.h"

#include "core/text/message.h"
#include "culture/casing.h"
#include "m/tokens/lexer.h"
#include "m/tokens/quoting.h"

#include <algorithm>
#include <array>

namespace cascade::foreign::tabular {
namespace {

struct Connector {
    std::u16string_view protocol;
    std::u16string_view function;
    std::array<std::u16string_view, 2> arguments; ///< Keys of the address.
};

/// The first whose arguments the address has is taken.
constexpr Connector connectors[] = {
    {u"tds", u"Sql.Database", {u"server", u"database"}},
    {u"tds", u"Sql.Databases", {u"server"}},
    {u"postgresql", u"PostgreSQL.Database", {u"server", u"database"}},
    {u"mysql", u"MySQL.Database", {u"server", u"database"}},
    {u"oracle", u"Oracle.Database", {u"server"}},
    {u"teradata", u"Teradata.Database", {u"server"}},
    {u"analysis-services", u"AnalysisServices.Database", {u"server", u"database"}},
    {u"file", u"File.Contents", {u"path"}},
    {u"folder", u"Folder.Files", {u"path"}},
    {u"http", u"Web.Contents", {u"url"}},
    {u"odata", u"OData.Feed", {u"url"}},
};

std::u16string optionsOf(const DataSource& source) {
    std::u16string fields;
    const auto add = [&](std::u16string name, std::u16string_view value) {
        name.front() = static_cast<char16_t>(toUpper(name.front()));
        fields.append(fields.empty() ? u"" : u", ").append(m::quoteFieldName(name));
        fields.append(u" = ").append(value);
    };
    if (!source.nativeQuery.empty()) {
        add(u"Query", m::quoteText(source.nativeQuery));
    }
    for (const auto& [name, isOn] : source.switches) {
        if (!name.empty()) {
            add(std::u16string(name), isOn ? u"true" : u"false");
        }
    }
    return fields.empty() ? fields : u", [" + fields + u"]";
}

std::u16string connectionOf(const DataSource& source) {
    const auto* connector = std::ranges::find_if(connectors, [&](const Connector& known) {
        return source.protocol == known.protocol &&
               std::ranges::all_of(known.arguments, [&](std::u16string_view key) {
                   return key.empty() || source.address.contains(Text(key));
               });
    });
    if (connector == std::end(connectors)) {
        const std::string reason =
            message("The data source '{}' is of the kind '{}', which Cascade cannot put into M. "
                    "Write the call of its connector here.",
                    source.name, source.protocol);
        return u"error " + m::quoteText(toUtf16(reason));
    }
    std::u16string arguments;
    for (const std::u16string_view key : connector->arguments) {
        if (!key.empty()) {
            arguments += arguments.empty() ? u"" : u", ";
            arguments += m::quoteText(source.address.at(Text(key)));
        }
    }
    // The third parameter of OData.Feed takes the options, and the second the headers.
    const std::u16string options = optionsOf(source);
    const bool skipsHeaders = connector->protocol == u"odata" && !options.empty();
    return std::u16string(connector->function) + u"(" + arguments +
           (skipsHeaders ? u", null" : u"") + options + u")";
}

} // namespace

void DataSource::readConnectionDetails(const JsonNode& details) {
    protocol = details[u"protocol"].text();
    nativeQuery = details[u"query"].text();
    for (const Text& key : details[u"address"].keys()) {
        if (const JsonNode part = details[u"address"][key]; part.value().is(Kind::Text)) {
            address[key] = part.text();
        }
    }
}

void DataSource::readOptions(const JsonNode& options) {
    for (const Text& key : options.keys()) {
        if (const JsonNode option = options[key]; option.value().is(Kind::Logical)) {
            switches[key] = option.value().asLogical();
        }
    }
}

Query toQuery(const DataSource& source) {
    std::u16string text = connectionOf(source);
    const std::vector<m::Token> context = m::tokenize(source.contextExpression);
    const auto hole = std::ranges::find(context, m::TokenKind::Ellipsis, &m::Token::kind);
    if (hole != context.end()) {
        text = std::u16string(source.contextExpression)
                   .replace(hole->span.start, hole->span.length(), text);
    }
    return {.name = source.name,
            .source = text,
            .description = source.description,
            .group = u"Data sources",
            .isComposed = true};
}

} // namespace cascade::foreign::tabular
