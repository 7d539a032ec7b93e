#include "m/evaluation/row_lookup.h"

#include "core/values/kinds.h"
#include "m/tokens/quoting.h"
#include "m/values/expect.h"
#include "m/values/key_rules.h"
#include "m/values/literal.h"
#include "m/values/missing_names.h"
#include "m/values/operators.h"
#include "plans/index.h"

#include <algorithm>

namespace cascade::m {
namespace {

/// `[Item = "May"]`, in brief.
std::string keyText(const Record& key) {
    constexpr std::size_t longest = 60;
    std::string text;
    for (std::size_t index = 0; index < key.size(); ++index) {
        const Value value = key.at(index);
        const std::u16string literal = isBasicScalar(value.kind()) ? literalOf(value) : u"...";
        text += message("{}{} = {}{}", index == 0 ? "" : ", ", quoteFieldName(key.names()[index]),
                        literal.substr(0, longest), literal.size() > longest ? "..." : "");
    }
    return '[' + text + ']';
}

/// For a short table, such as the sheets of a file: what it has in place of a text of the key.
std::string adviceOnKey(const Table& table, const Record& key) {
    constexpr std::size_t mostRows = 32;
    for (std::size_t index = 0; index < key.size() && table.rowCount() <= mostRows; ++index) {
        std::vector<Text> present;
        for (const Value& slot : table.column(columnIndex(table, key.names()[index])).slots()) {
            if (peek(slot).is(Kind::Text) &&
                std::ranges::count(present, peek(slot).shareText()) == 0) {
                present.push_back(peek(slot).shareText());
            }
        }
        if (const Value wanted = key.at(index);
            wanted.is(Kind::Text) && std::ranges::count(present, wanted.shareText()) == 0) {
            return adviceOnMissing({{wanted.shareText()}}, present);
        }
    }
    return {};
}

} // namespace

void raiseMissingKey(const Table& table, const Record& key) {
    raiseError(
        Reason::Expression,
        message("No row of the table has the key {}.{}", keyText(key), adviceOnKey(table, key)),
        makeRecord({{u"Key", share(key)}}));
}

std::optional<std::size_t> rowWithKey(Context& context, const Table& table, const Record& key) {
    plans::Search search;
    for (std::size_t index = 0; index < key.size(); ++index) {
        search.keys.push_back(share(table.column(columnIndex(table, key.names()[index]))));
        search.sought.push_back(key.at(index));
    }
    const std::optional<plans::Candidates> candidates =
        search.keys.empty() ? std::nullopt : plans::candidatesFor(context, search, keyRules);
    const std::size_t count = candidates ? candidates->rows().size() : table.rowCount();
    std::optional<std::size_t> found;
    for (std::size_t next = 0; next < count; ++next) {
        context.checkCancelled();
        const std::size_t row = candidates ? candidates->rows()[next] : next;
        const auto matches = [row](const Ref<const Column>& column, const Value& sought) {
            return equal(column->at(row), sought);
        };
        if (std::ranges::equal(search.keys, search.sought, matches) && std::exchange(found, row)) {
            raiseError(Reason::Expression,
                       message("More than one row of the table has the key {}.", keyText(key)),
                       makeRecord({{u"Key", share(key)}}));
        }
    }
    return found;
}

} // namespace cascade::m
