#include "core/runtime/cancel_scope.h"
#include "core/text/byte_digits.h"
#include "core/text/percent_encoding.h"
#include "m/library/items.h"
#include "m/library/text/ascii.h"
#include "m/library/text/search.h"

#include <algorithm>
#include <charconv>
#include <map>

namespace cascade::m {
namespace {

constexpr std::size_t absent = std::string_view::npos;

Text unescapedQueryPart(std::string_view text) {
    std::string bytes;
    for (std::size_t index = 0; index < text.size(); ++index) {
        CancelScope::check();
        const auto byte =
            text[index] == '%' ? fromHexadecimal(toUtf16(text.substr(index + 1, 2))) : std::nullopt;
        if (byte && !byte->empty()) {
            bytes += *byte;
            index += 2;
        } else {
            bytes += text[index] == '+' ? ' ' : text[index];
        }
    }
    return Text::fromUtf8(bytes);
}

/// Takes what follows the first `mark` off the text, if there is one.
std::optional<std::string> takeAfter(std::string& text, char mark) {
    const std::size_t position = text.find(mark);
    if (position == absent) {
        return std::nullopt;
    }
    std::string rest = text.substr(position + 1);
    text.resize(position);
    return rest;
}

/// The five components of RFC 3986.
struct Reference {
    std::string scheme;
    std::optional<std::string> authority;
    std::string path;
    std::optional<std::string> query;
    std::optional<std::string> fragment;

    explicit Reference(std::string text) {
        text.erase(text.find_last_not_of(" \t\r\n") + 1)
            .erase(0, text.find_first_not_of(" \t\r\n"));
        fragment = takeAfter(text, '#');
        query = takeAfter(text, '?');
        const auto schemeEnd = std::ranges::find_if_not(text, [](char unit) {
            return isAsciiLetter(unit) || isAsciiDigit(unit) || unit == '+' || unit == '-' ||
                   unit == '.';
        });
        if (schemeEnd != text.end() && *schemeEnd == ':' && isAsciiLetter(text.front())) {
            scheme = asciiLower({text.begin(), schemeEnd});
            text.erase(0, scheme.size() + 1);
        }
        if (text.starts_with("//")) {
            authority = text.substr(2, text.find('/', 2) - 2);
            text.erase(0, authority->size() + 2);
        }
        path = std::move(text);
    }

    /// The path with each `.` and `..` worked out.
    std::string plainPath() const {
        if (!authority) {
            return path;
        }
        std::string plain;
        for (std::size_t start = 0; start < path.size();) {
            CancelScope::check();
            const std::size_t end = std::min(path.find('/', start + 1), path.size());
            const std::string_view segment = std::string_view(path).substr(start, end - start);
            if (segment == "/.." && !plain.empty()) {
                plain.resize(plain.rfind('/'));
            }
            const bool isDots = segment == "/." || segment == "/..";
            plain += !isDots ? segment : end == path.size() ? "/" : "";
            start = end;
        }
        return plain.empty() ? "/" : plain;
    }
};

[[noreturn]] void refuse(const Value& uri, std::string_view cause) {
    raiseError(Reason::DataFormat, message("Invalid URI: {} {}.", describe(uri), cause), uri);
}

Value combine(const Call& call) {
    const Reference base(toUtf8(call.text(0)));
    if (base.scheme.empty()) {
        refuse(call[0], "has no scheme, such as https");
    }
    Reference target(toUtf8(call.text(1)));
    if (target.scheme.empty() && !target.authority) {
        target.authority = base.authority;
        if (target.path.empty()) {
            target.path = base.path;
            target.query = target.query ? target.query : base.query;
        } else if (!target.path.starts_with('/')) {
            const std::string folder = base.plainPath();
            target.path.insert(0, folder.substr(0, folder.rfind('/') + 1));
        }
    }
    const auto marked = [](const char* mark, const std::optional<std::string>& part) {
        return part ? mark + *part : "";
    };
    return Text::fromUtf8((target.scheme.empty() ? base.scheme : target.scheme) + ':' +
                          marked("//", target.authority) + target.plainPath() +
                          marked("?", target.query) + marked("#", target.fragment));
}

/// A name that is repeated gets the list of its values.
Value queryRecord(const std::string& query) {
    std::vector<Field> fields;
    std::map<Text, std::vector<Value>> values;
    const std::u16string pairs = toUtf16(query);
    for (const std::u16string_view pair : splitText(pairs, u"&")) {
        if (pair.empty()) {
            continue;
        }
        std::string escapedName = toUtf8(pair);
        const Text value = unescapedQueryPart(takeAfter(escapedName, '=').value_or(""));
        const Text name = unescapedQueryPart(escapedName);
        if (!values.contains(name)) {
            fields.push_back({name, value});
        }
        values[name].emplace_back(value);
    }
    for (Field& field : fields) {
        if (values[field.name].size() > 1) {
            field.slot = makeList(values[field.name]);
        }
    }
    return makeRecord(std::move(fields));
}

/// Takes the port off the host. It is -1 for a scheme that has no usual one.
double takePort(const Value& uri, std::string_view scheme, std::string& host) {
    const std::size_t colon = host.find(':', host.starts_with('[') ? host.find(']') : 0);
    const std::string digits = colon == absent ? "" : host.substr(colon + 1);
    host.resize(std::min(colon, host.size()));
    if (digits.empty()) {
        constexpr std::pair<std::string_view, double> usual[] = {
            {"http", 80}, {"https", 443}, {"ws", 80},    {"wss", 443},
            {"ftp", 21},  {"mailto", 25}, {"ldap", 389}, {"telnet", 23}};
        const auto* found =
            std::ranges::find(usual, scheme, [](auto entry) { return entry.first; });
        return found == std::end(usual) ? -1 : found->second;
    }
    std::uint16_t port = 0;
    const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), port);
    if (fault != std::errc() || end != digits.data() + digits.size()) {
        refuse(uri, "has a port that is not a number up to 65535");
    }
    return port;
}

Value parts(const Call& call) {
    const std::string text = toUtf8(call.text(0));
    Reference uri(text);
    if (uri.scheme == "mailto" && !uri.authority) {
        uri.authority = std::exchange(uri.path, "");
    } else if (uri.scheme.empty() || (!uri.authority && isAsciiDigit(uri.path[0]))) {
        uri = Reference((uri.authority ? "http:" : "http://") + text); // Perhaps `host:port`.
    }
    std::string host = uri.authority.value_or("");
    const std::size_t at = host.rfind('@');
    std::string user = at == absent ? "" : host.substr(0, at);
    const std::string password = takeAfter(user, ':').value_or("");
    host.erase(0, at + 1);
    const double port = takePort(call[0], uri.scheme, host);
    if ((host.empty() && uri.authority && uri.scheme != "file") || host.find(' ') != absent) {
        refuse(call[0], "has no valid host");
    }
    constexpr std::string_view delimiters = "%/?:@!$&'()*+,;=[]";
    return makeRecord(
        {{u"Scheme", Text::fromUtf8(uri.scheme)},
         {u"Host", Text::fromUtf8(asciiLower(host))},
         {u"Port", port},
         {u"Path", Text::fromUtf8(percentEncoded(uri.plainPath(), delimiters))},
         {u"Query", queryRecord(uri.query.value_or(""))},
         {u"Fragment", Text::fromUtf8(percentEncoded(uri.fragment.value_or(""), delimiters))},
         {u"UserName", Text::fromUtf8(user)},
         {u"Password", Text::fromUtf8(password)}});
}

Value buildQueryString(const Call& call) {
    const Record& record = call.record(0);
    std::string query;
    for (std::size_t index = 0; index < record.size(); ++index) {
        const auto append = [&](const Value& value) {
            query += message("{}{}={}", query.empty() ? "" : "&",
                             percentEncoded(record.names()[index].utf8()),
                             percentEncoded(toUtf8(expectText(value))));
            limits::checkTextLength(static_cast<double>(query.size()));
        };
        const Value field = record.at(index);
        if (field.is(Kind::List)) {
            forEachItem(call.context(), field.as<List>(), append);
        } else {
            append(field);
        }
    }
    return Text::fromUtf8(query);
}

constexpr Declaration declarations[] = {
    {"Uri.Parts(absoluteUri as text) as record",
     "Takes an address apart into its scheme, host, port, path, query, fragment and user.",
     R"(Uri.Parts("https://example.org/find?q=red%20oak")[[Port], [Query]])",
     R"([Port = 443, Query = [q = "red oak"]])", parts},
    {"Uri.Combine(baseUri as text, relativeUri as text) as text",
     "Resolves an address against another, as a browser follows a link.",
     R"(Uri.Combine("https://example.org/a/b/c", "../d"))", R"("https://example.org/a/d")",
     combine},
    {"Uri.BuildQueryString(query as record) as text",
     "Writes a record of texts, or of lists of texts, as the query of an address.",
     R"(Uri.BuildQueryString([q = "R&D", year = {"25", "26"}]))", R"("q=R%26D&year=25&year=26")",
     buildQueryString},
    {"Uri.EscapeDataString(data as text) as text",
     "Escapes all that could have a meaning in an address.", R"(Uri.EscapeDataString("5% é"))",
     R"("5%25%20%C3%A9")",
     [](const Call& call) -> Value {
         return Text::fromUtf8(percentEncoded(toUtf8(call.text(0))));
     }},
};

} // namespace

Family uriFamily() {
    return {"Uri", declarations};
}

} // namespace cascade::m
