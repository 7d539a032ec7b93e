#include "core/runtime/stack.h"
#include "m/library/items.h"
#include "m/library/text/ascii.h"
#include "m/values/literal.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

/// Shapes on the globe and in the plane, as records and as the Well-Known Text of the OGC.
namespace cascade::m {
namespace {

struct Space {
    std::array<const char16_t*, 4> axes;
    double usualReferenceSystem;
};

constexpr Space globe{{u"Longitude", u"Latitude", u"Z", u"M"}, 4326};
constexpr Space plane{{u"X", u"Y", u"Z", u"M"}, 0};

/// A kind of shape that is made of others.
struct Composite {
    std::string_view kind;
    const char16_t* field;
    std::string_view memberKind; ///< Empty where each member says its own.
};

constexpr std::string_view pointKind = "POINT";
constexpr Composite composites[] = {
    {"LINESTRING", u"Points", pointKind},       {"POLYGON", u"Rings", "LINESTRING"},
    {"MULTIPOINT", u"Components", pointKind},   {"MULTILINESTRING", u"Components", "LINESTRING"},
    {"MULTIPOLYGON", u"Components", "POLYGON"}, {"GEOMETRYCOLLECTION", u"Components", ""},
};

const Composite& compositeOf(std::string_view kind) {
    const auto* found = std::ranges::find(composites, kind, &Composite::kind);
    if (found == std::end(composites)) {
        raiseError(Reason::DataFormat, message("'{}' is not a kind of shape.", kind));
    }
    return *found;
}

using Coordinates = std::array<Value, 4>;

std::vector<Field> pointFields(const Space& space, const Coordinates& coordinates) {
    std::vector<Field> fields{{u"Kind", Text::fromUtf8(pointKind)}};
    for (std::size_t axis = 0; axis < coordinates.size(); ++axis) {
        if (axis < 2 || !coordinates[axis].isNull()) {
            fields.push_back({space.axes[axis], coordinates[axis]});
        }
    }
    return fields;
}

Value withReferenceSystem(const Space& space, std::vector<Field> fields, const Value& system) {
    if (!system.isNull() && expectNumber(system) != space.usualReferenceSystem) {
        fields.push_back({u"SRID", system});
    }
    return makeRecord(std::move(fields));
}

class ShapeReader {
public:
    ShapeReader(const Space& space, std::string_view text) : space_(space), rest_(text) {}

    Value read() {
        Value system;
        if (skipWord("SRID")) {
            expect('=');
            system = readNumber();
            expect(';');
        }
        std::vector<Field> fields = readNamedShape(0);
        if (peek() != '\0' || !rest_.empty()) {
            refuse("the end");
        }
        return withReferenceSystem(space_, std::move(fields), system);
    }

private:
    [[noreturn]] void refuse(std::string_view expected) const {
        raiseError(Reason::DataFormat,
                   message("The Well-Known Text is not valid: {} was expected at '{}'.", expected,
                           rest_.substr(0, 20)));
    }

    char peek() {
        rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
        return rest_.empty() ? '\0' : rest_.front();
    }

    bool skip(char symbol) {
        const bool found = peek() == symbol;
        rest_.remove_prefix(found ? 1 : 0);
        return found;
    }

    void expect(char symbol) {
        if (!skip(symbol)) {
            refuse(message("'{}'", symbol));
        }
    }

    /// In upper case.
    std::string nextWord() {
        peek();
        return asciiUpper({rest_.begin(), std::ranges::find_if_not(rest_, isAsciiLetter)});
    }

    bool skipWord(std::string_view word) {
        const bool found = nextWord() == word;
        rest_.remove_prefix(found ? word.size() : 0);
        return found;
    }

    double readNumber() {
        skip('+');
        double number = 0;
        const auto [end, fault] = std::from_chars(rest_.begin(), rest_.end(), number);
        if (fault != std::errc() || !std::isfinite(number)) {
            refuse("a number");
        }
        rest_.remove_prefix(end - rest_.begin());
        return number;
    }

    std::vector<Field> readPoint() {
        Coordinates coordinates{readNumber(), readNumber()};
        for (std::size_t axis = measureIsThird_ ? 3 : 2; axis < 4 && peek() != ',' && peek() != ')';
             ++axis) {
            coordinates[axis] = skipWord("NULL") ? Value() : readNumber();
        }
        return pointFields(space_, coordinates);
    }

    std::vector<Field> readNamedShape(std::size_t depth) {
        const std::string kind = nextWord();
        if (kind.empty() || depth >= limits::nesting) {
            refuse(kind.empty() ? "a kind of shape" : "less nesting");
        }
        skipWord(kind);
        measureIsThird_ = !skipWord("Z") && !skipWord("ZM") && skipWord("M");
        return withStack([&] { return readShape(kind, depth); });
    }

    std::vector<Field> readShape(std::string_view kind, std::size_t depth) {
        if (kind == pointKind) {
            if (skipWord("EMPTY")) {
                return pointFields(space_, {});
            }
            expect('(');
            std::vector<Field> point = readPoint();
            expect(')');
            return point;
        }
        const Composite& composite = compositeOf(kind);
        std::vector<Value> members;
        if (!skipWord("EMPTY")) {
            expect('(');
            do {
                members.emplace_back(makeRecord(readMember(composite.memberKind, depth + 1)));
            } while (skip(','));
            expect(')');
        }
        return {{u"Kind", Text::fromUtf8(kind)}, {composite.field, makeList(std::move(members))}};
    }

    std::vector<Field> readMember(std::string_view kind, std::size_t depth) {
        if (kind == pointKind && peek() != '(' && nextWord() != "EMPTY") {
            return readPoint();
        }
        return kind.empty() ? readNamedShape(depth) : readShape(kind, depth);
    }

    const Space& space_;
    std::string_view rest_;
    bool measureIsThird_ = false;
};

std::string kindOf(const Record& shape) {
    return asciiUpper(toUtf8(expectText(fieldOf(shape, u"Kind"))));
}

/// Empty for an empty point. A missing height before a measure is `NULL`, as in SQL Server.
std::string coordinatesText(const Space& space, const Record& point) {
    std::string text;
    std::size_t end = 0;
    for (std::size_t axis = 0; axis < space.axes.size(); ++axis) {
        const Value coordinate = axis < 2 ? fieldOf(point, space.axes[axis])
                                          : point.find(space.axes[axis]).value_or(Value());
        text += axis == 0 ? "" : " ";
        text += coordinate.isNull() ? "NULL" : numberLiteral(expectNumber(coordinate));
        end = coordinate.isNull() ? end : text.size();
    }
    return text.substr(0, end);
}

/// The shape with its kind before it, or without where `holder` implies that.
std::string shapeText(const Context& context, const Space& space, const Record& shape,
                      const Composite* holder, std::size_t depth) {
    const std::string kind = kindOf(shape);
    const bool isImplied = holder && !holder->memberKind.empty();
    if (isImplied && kind != holder->memberKind) {
        fail("A {} cannot hold a {}.", holder->kind, kind);
    }
    if (depth >= limits::nesting) {
        fail("The shape nests deeper than {}, or contains itself.", limits::nesting);
    }
    std::string inside;
    if (kind == pointKind) {
        inside = coordinatesText(space, shape);
    } else {
        const Composite& composite = compositeOf(kind);
        forEachItem(context, expectList(fieldOf(shape, composite.field)), [&](const Value& member) {
            inside += inside.empty() ? "" : ", ";
            inside += withStack([&] {
                return shapeText(context, space, expectRecord(member), &composite, depth + 1);
            });
            limits::checkTextLength(static_cast<double>(inside.size()));
        });
    }
    if (inside.empty()) {
        return isImplied ? "EMPTY" : kind + " EMPTY";
    }
    const bool isVertex = holder && holder->kind == "LINESTRING";
    return isVertex ? inside : message("{}({})", isImplied ? "" : kind, inside);
}

template <const Space& In>
Value fromText(const Call& call) {
    return ShapeReader(In, toUtf8(call.text(0))).read();
}

template <const Space& In>
Value toText(const Call& call) {
    const Value system = call.record(0).find(u"SRID").value_or(Value());
    const bool statesSystem =
        !call.flag(1) && !system.isNull() && expectNumber(system) != In.usualReferenceSystem;
    return Text::fromUtf8((statesSystem ? message("SRID={};", expectInteger(system)) : "") +
                          shapeText(call.context(), In, call.record(0), nullptr, 0));
}

template <const Space& In>
Value point(const Call& call) {
    return withReferenceSystem(In, pointFields(In, {call[0], call[1], call[2], call[3]}), call[4]);
}

constexpr Declaration declarations[] = {
    {"Geography.FromWellKnownText(input as nullable text) as nullable record",
     "Reads a shape on the globe from Well-Known Text.",
     R"m(Geography.FromWellKnownText("POINT(13.4 52.5)"))m",
     R"([Kind = "POINT", Longitude = 13.4, Latitude = 52.5])", fromText<globe>},
    {"Geography.ToWellKnownText(input as nullable record, optional omitSRID as nullable logical) "
     "as nullable text",
     "Writes a shape on the globe as Well-Known Text.",
     "Geography.ToWellKnownText(GeographyPoint.From(13.4, 52.5))", R"m("POINT(13.4 52.5)")m",
     toText<globe>},
    {"GeographyPoint.From(longitude as number, latitude as number, optional z as nullable number, "
     "optional m as nullable number, optional srid as nullable number) as record",
     "Makes a point on the globe, perhaps with a height, a measure and a reference system.",
     "GeographyPoint.From(13.4, 52.5, 34)",
     R"([Kind = "POINT", Longitude = 13.4, Latitude = 52.5, Z = 34])", point<globe>},
    {"Geometry.FromWellKnownText(input as nullable text) as nullable record",
     "Reads a shape in the plane from Well-Known Text.",
     R"m(Geometry.FromWellKnownText("LINESTRING(0 0, 3 4)")[Points]{1})m",
     R"([Kind = "POINT", X = 3, Y = 4])", fromText<plane>},
    {"Geometry.ToWellKnownText(input as nullable record, optional omitSRID as nullable logical) as "
     "nullable text",
     "Writes a shape in the plane as Well-Known Text.",
     "Geometry.ToWellKnownText(GeometryPoint.From(3, 4, null, null, 3857))",
     R"m("SRID=3857;POINT(3 4)")m", toText<plane>},
    {"GeometryPoint.From(x as number, y as number, optional z as nullable number, optional m as "
     "nullable number, optional srid as nullable number) as record",
     "Makes a point in the plane, perhaps with a height, a measure and a reference system.",
     "GeometryPoint.From(3, 4)", R"([Kind = "POINT", X = 3, Y = 4])", point<plane>},
};

} // namespace

Family shapeFamily() {
    return {"Geography and Geometry", declarations};
}

} // namespace cascade::m
