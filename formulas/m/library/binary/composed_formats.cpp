#include "m/library/binary/format.h"
#include "m/library/criteria/comparer.h"
#include "m/library/enumerations.h"
#include "m/library/items.h"
#include "m/library/text/encoding.h"
#include "m/values/value_index.h"

namespace cascade::m {
namespace {

/// A count, or the format of a count that comes first in the bytes.
class Length {
public:
    explicit Length(const Value& length) {
        if (length.is(Kind::Function)) {
            format_ = formatFrom(length);
        } else {
            count_ = expectCount(length);
        }
    }

    std::size_t read(ByteReader& reader) const {
        return format_ ? expectCount(format_(reader)) : count_;
    }
    std::string_view take(ByteReader& reader) const { return reader.take(read(reader)); }

private:
    ReadFormat format_;
    std::size_t count_ = 0;
};

Value binaryFormat(const Call& call) {
    const auto length = call.has(0) ? std::optional(Length(call[0])) : std::nullopt;
    return makeFormat([length](ByteReader& reader) -> Value {
        return make<Binary>(
            std::string(length ? length->take(reader) : reader.take(reader.rest.size())));
    });
}

Value textFormat(const Call& call) {
    return makeFormat([length = Length(call[0]), encoding = call[1]](ByteReader& reader) -> Value {
        return textFromBytes(length.take(reader), encoding);
    });
}

Value lengthFormat(const Call& call) {
    return makeFormat([format = formatFrom(call[0]), length = Length(call[1])](ByteReader& reader) {
        ByteReader inner{reader.context, length.take(reader), reader.order};
        return format(inner);
    });
}

Value byteOrderFormat(const Call& call) {
    const auto order = static_cast<ByteOrder>(expectMember(call[1], "ByteOrder"));
    return makeFormat([format = formatFrom(call[0]), order](ByteReader& reader) {
        ByteReader inner{reader.context, reader.rest, order};
        Value value = format(inner);
        reader.rest = inner.rest;
        return value;
    });
}

Value transformFormat(const Call& call) {
    return makeFormat(
        [format = formatFrom(call[0]), function = share(call.function(1))](ByteReader& reader) {
            return (*function)(reader.context, {format(reader)});
        });
}

Value choiceFormat(const Call& call) {
    const TypeKind kind = call.has(2) ? call.type(2).typeKind() : TypeKind::Any;
    if (kind != TypeKind::Any && kind != TypeKind::List && kind != TypeKind::Binary) {
        fail("The type of BinaryFormat.Choice must be any, list or binary.");
    }
    return makeFormat([format = formatFrom(call[0]), choose = share(call.function(1)), kind,
                       combine = call[3]](ByteReader& reader) {
        const Value first = format(reader);
        const Value second = formatFrom((*choose)(reader.context, {first}))(reader);
        if (!PrimitiveType{kind}.accepts(second.kind())) {
            raiseConversionError(second, kind);
        }
        return combine.isNull() ? second : combine.as<Function>()(reader.context, {first, second});
    });
}

Value recordFormat(const Call& call) {
    return makeFormat([layout = share(call.record(0))](ByteReader& reader) -> Value {
        std::vector<Value> fields;
        fields.reserve(layout->size());
        for (std::size_t index = 0; index < layout->size(); ++index) {
            const Value field = layout->at(index);
            fields.push_back(isFormat(field) ? formatFrom(field)(reader) : field);
        }
        return makeRecord(share(layout->names()), std::move(fields));
    });
}

/// Raises if one turn of a loop that runs to the end of the bytes read none.
void requireProgress(const ByteReader& reader, std::size_t sizeBefore) {
    reader.context.checkCancelled();
    if (reader.rest.size() == sizeBefore) {
        fail("The format reads no bytes, so repeating it would never end.");
    }
}

Value readCountedList(const ReadFormat& format, std::size_t count, ByteReader& reader) {
    limits::checkItemCount(static_cast<double>(count));
    std::vector<Value> items;
    while (items.size() < count) {
        reader.context.checkCancelled();
        items.push_back(format(reader));
    }
    return makeList(std::move(items));
}

/// Reads to the end of the bytes, or up to and with the first item that fails the condition.
Value readOpenList(const ReadFormat& format, const Value& condition, ByteReader& reader) {
    std::vector<Value> items;
    while (const std::size_t sizeBefore = reader.rest.size()) {
        limits::checkItemCount(static_cast<double>(items.size() + 1));
        items.push_back(format(reader));
        if (!condition.isNull() &&
            !meets(reader.context, condition.as<Function>(), items.back(), items.size() - 1)) {
            break;
        }
        requireProgress(reader, sizeBefore);
    }
    return makeList(std::move(items));
}

Value listFormat(const Call& call) {
    const ReadFormat format = formatFrom(call[0]);
    if (!call.has(1) || (call[1].is(Kind::Function) && !isFormat(call[1]))) {
        return makeFormat([format, condition = call[1]](ByteReader& reader) {
            return readOpenList(format, condition, reader);
        });
    }
    return makeFormat([format, count = Length(call[1])](ByteReader& reader) {
        return readCountedList(format, count.read(reader), reader);
    });
}

/// Items that come in any order, each after its key.
class GroupFormat {
public:
    explicit GroupFormat(const Call& call)
        : keyFormat_(formatFrom(call[0])), extra_(call[2]), lastKey_(call[3]) {
        forEachItem(call.context(), call.list(1),
                    [&](const Value& definition) { addMember(expectList(definition)); });
    }

    Value operator()(ByteReader& reader) const {
        std::vector<std::vector<Value>> found(members_.size());
        while (const std::size_t sizeBefore = reader.rest.size()) {
            const Value key = keyFormat_(reader);
            if (!lastKey_.isNull() && Comparer().equal(reader.context, key, lastKey_)) {
                break;
            }
            const std::optional<std::size_t> number = keys_.find(key);
            if (number && (members_[*number].repeats() || found[*number].empty())) {
                limits::checkItemCount(static_cast<double>(found[*number].size() + 1));
                found[*number].push_back(members_[*number].format(reader));
            } else if (extra_.isNull()) {
                raiseError(Reason::DataFormat,
                           message("The group does not expect {} as a key here.", describe(key)));
            } else {
                formatFrom(extra_.as<Function>()(reader.context, {key}))(reader);
            }
            requireProgress(reader, sizeBefore);
        }
        std::vector<Value> results;
        results.reserve(members_.size());
        for (std::size_t number = 0; number < members_.size(); ++number) {
            results.push_back(members_[number].result(reader.context, std::move(found[number])));
        }
        return makeList(std::move(results));
    }

private:
    enum class Presence : std::uint8_t { Optional, Required, Repeating };

    struct Member {
        Value key;
        ReadFormat format;
        Presence presence = Presence::Optional;
        Value byDefault;
        Value transform;

        bool repeats() const { return presence == Presence::Repeating; }

        Value result(Context& context, std::vector<Value> values) const {
            if (!values.empty()) {
                const Value value = repeats() ? makeList(std::move(values)) : values.front();
                return transform.isNull() ? value : expectFunction(transform)(context, {value});
            }
            if (presence == Presence::Required) {
                raiseError(Reason::DataFormat,
                           message("The group lacks the item whose key is {}.", describe(key)));
            }
            return byDefault.isNull() && repeats() ? makeList({}) : byDefault;
        }
    };

    void addMember(const List& definition) {
        if (!definition.has(2) || definition.has(5)) {
            fail("An item of a group is a list of a key, a format and an occurrence, and perhaps a "
                 "default and a transform.");
        }
        if (keys_.add(definition.at(0)) < members_.size()) {
            fail("The group has {} as the key of two items.", describe(definition.at(0)));
        }
        members_.push_back(
            {definition.at(0), formatFrom(definition.at(1)),
             static_cast<Presence>(expectMember(definition.at(2), "BinaryOccurrence")),
             definition.has(3) ? definition.at(3) : Value(),
             definition.has(4) ? definition.at(4) : Value()});
    }

    ReadFormat keyFormat_;
    Value extra_;
    Value lastKey_;
    ValueIndex keys_;
    std::vector<Member> members_;
};

constexpr Declaration declarations[] = {
    {"BinaryFormat.Binary(optional length as any) as function",
     "Makes a format that reads bytes: all that are left, so many, or as many as a format reads.",
     "Binary.ToList(BinaryFormat.Binary(BinaryFormat.Byte)(#binary({2, 7, 8, 9})))", "{7, 8}",
     binaryFormat},
    {"BinaryFormat.Text(length as any, optional encoding as nullable number) as function",
     "Makes a format that reads a text of so many bytes, or of as many as a format reads.",
     "BinaryFormat.Text(2)(#binary({79, 107, 0}))", R"("Ok")", textFormat},
    {"BinaryFormat.Length(binaryFormat as function, length as any) as function",
     "Gives a format so many bytes to read, and skips those that it leaves.",
     "BinaryFormat.List(BinaryFormat.Length(BinaryFormat.Byte, 2))(#binary({7, 0, 8, 0}))",
     "{7, 8}", lengthFormat},
    {"BinaryFormat.ByteOrder(binaryFormat as function, byteOrder as number) as function",
     "Sets the byte order of a format's numbers, which is otherwise big-endian.",
     "BinaryFormat.ByteOrder(BinaryFormat.SignedInteger16, ByteOrder.LittleEndian)(#binary({2, "
     "1}))",
     "258", byteOrderFormat},
    {"BinaryFormat.Transform(binaryFormat as function, function as function) as function",
     "Applies a function to what a format reads.",
     "BinaryFormat.Transform(BinaryFormat.Byte, each _ <> 0)(#binary({9}))", "true",
     transformFormat},
    {"BinaryFormat.Choice(binaryFormat as function, chooseFunction as function, optional type as "
     "nullable type, optional combineFunction as nullable function) as function",
     "Makes a format that reads one value, and by it chooses the format of the next.",
     "BinaryFormat.Choice(BinaryFormat.Byte, each BinaryFormat.Text(_ / 8))(#binary({8, 79, 107}))",
     R"("O")", choiceFormat},
    {"BinaryFormat.Record(record as record) as function",
     "Makes a format that reads each field that is a format, in order, and copies the others.",
     R"(BinaryFormat.Record([Unit = "px", Width = BinaryFormat.Byte])(#binary({64})))",
     R"([Unit = "px", Width = 64])", recordFormat},
    {"BinaryFormat.List(binaryFormat as function, optional countOrCondition as any) as function",
     "Repeats a format: to the end, by a count or a count's format, or until a condition fails.",
     "BinaryFormat.List(BinaryFormat.Byte, each _ <> 0)(#binary({7, 0, 8}))", "{7, 0}", listFormat},
    {"BinaryFormat.Group(binaryFormat as function, group as list, optional extra as nullable "
     "function, optional lastKey as any) as function",
     "Makes a format that reads items in any order, each after its key.",
     "BinaryFormat.Group(BinaryFormat.Byte, {{9, BinaryFormat.Byte, BinaryOccurrence.Repeating}})"
     "(#binary({9, 4, 9, 5}))",
     "{{4, 5}}", [](const Call& call) { return makeFormat(GroupFormat(call)); }},
};

} // namespace

Family composedFormatFamily() {
    return {"BinaryFormat", declarations};
}

} // namespace cascade::m
