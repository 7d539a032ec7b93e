#include "core/values/decimal.h"

#include <QTest>
#include <boost/multiprecision/cpp_int.hpp>

#include <random>

using namespace cascade;

namespace {

namespace precision = boost::multiprecision;
using Integer = precision::number<precision::cpp_int_backend<>, precision::et_off>;

constexpr int trials = 2'000;

Integer tenTo(int exponent) {
    return precision::pow(Integer(10), static_cast<unsigned>(exponent));
}

/// The number in units of the 28th decimal place.
Integer unitsOf(Decimal number) {
    const Integer magnitude = (Integer(number.high()) << 64) + number.low();
    return (number.isNegative() ? -1 : 1) * magnitude * tenTo(Decimal::maxScale - number.scale());
}

/// The definition of a result: the fraction, rounded half to even at the finest scale that fits.
std::string nearest(const Integer& numerator, const Integer& denominator) {
    const Integer divisor = abs(denominator);
    for (int scale = Decimal::maxScale; scale >= 0; --scale) {
        const Integer scaled = abs(numerator) * tenTo(scale);
        Integer magnitude = scaled / divisor;
        const Integer twiceRest = scaled % divisor * 2;
        if (twiceRest > divisor || (twiceRest == divisor && magnitude % 2 == 1)) {
            ++magnitude;
        }
        if (magnitude >> 96 == 0) {
            const int sign = numerator.sign() * denominator.sign();
            return (sign * magnitude * tenTo(Decimal::maxScale - scale)).str();
        }
    }
    return "none";
}

std::string unitsText(std::optional<Decimal> number) {
    return number ? unitsOf(*number).str() : "none";
}

std::string textOf(std::optional<Decimal> number) {
    return number ? number->toString() : "none";
}

Decimal decimal(std::string_view text) {
    return Decimal::parse(text).value();
}

/// Of every length, and often at the edges: all ones, a power of ten, or an exact half.
Decimal randomDecimal(std::mt19937_64& random) {
    const Integer bits = (Integer(random()) << 32) + random() % (std::uint64_t{1} << 32);
    const auto dropped = static_cast<unsigned>(random() % 3 == 0 ? 0 : random() % 97);
    const Integer choices[] = {bits >> dropped, bits >> dropped,
                               ((Integer(1) << 96) - 1 - random() % 3) >> dropped,
                               tenTo(static_cast<int>(random() % 29)) * (random() % 2 * 4 + 1)};
    const Integer& magnitude = choices[random() % std::size(choices)];
    return {static_cast<std::uint64_t>(magnitude & UINT64_MAX),
            static_cast<std::uint32_t>(magnitude >> 64), static_cast<std::uint8_t>(random() % 29),
            random() % 2 == 0};
}

} // namespace

class DecimalTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void arithmeticAgreesWithExactFractions() {
        std::mt19937_64 random(1);
        const Integer one = tenTo(Decimal::maxScale);
        for (int trial = 0; trial < trials; ++trial) {
            const Decimal left = randomDecimal(random);
            const Decimal right = randomDecimal(random);
            const Integer first = unitsOf(left);
            const Integer second = unitsOf(right);
            QCOMPARE(unitsText(left.plus(right)), nearest(first + second, one));
            QCOMPARE(unitsText(left.minus(right)), nearest(first - second, one));
            QCOMPARE(unitsText(left.times(right)), nearest(first * second, one * one));
            QCOMPARE(unitsText(left.dividedBy(right)),
                     second == 0 ? "none" : nearest(first, second));
            QCOMPARE(unitsText(left.remainder(right)),
                     second == 0 ? "none" : (first % second).str());
            QCOMPARE(left < right, first < second);
            QCOMPARE(left == right, first == second);
        }
    }

    void textAndTrailingZerosChangeNothing() {
        std::mt19937_64 random(2);
        for (int trial = 0; trial < trials; ++trial) {
            const Decimal number = randomDecimal(random);
            const Decimal reread = decimal(number.toString());
            QCOMPARE(unitsText(reread), unitsText(number));
            QCOMPARE(reread.hash(), number.hash());
            QCOMPARE(reread.scale(), number.normalized().scale());
            QCOMPARE(number.isInteger(), reread.scale() == 0);
        }
    }

    void longTextIsRoundedOnce() {
        std::mt19937_64 random(3);
        for (int trial = 0; trial < trials; ++trial) {
            const Integer digits = unitsOf(randomDecimal(random)) + random() % 2;
            const int places = static_cast<int>(random() % 70);
            QCOMPARE(unitsText(Decimal::parse(digits.str() + "e-" + std::to_string(places))),
                     nearest(digits, tenTo(places)));
        }
    }

    void parsingRefusesWhatIsNoNumber() {
        for (const char* text : {"", ".", "-", "1e", "e1", "1.2.3", "1 ", "1e+-1", "0x1", "1e29",
                                 "79228162514264337593543950335.5", "1e99999999999999999999"}) {
            QVERIFY2(!Decimal::parse(text), text);
        }
        QCOMPARE(textOf(Decimal::parse("0e99999999999999999999")), "0");
        QCOMPARE(textOf(Decimal::parse("-1e-99999999999999999999")), "0");
        QCOMPARE(textOf(Decimal::parse("+.5E1")), "5");
    }

    void eachRoundingTakesItsOwnSide() {
        const std::pair<Rounding, const char*> expected[] = {
            {Rounding::HalfAwayFromZero, "3 -3 4 2 -3 "},
            {Rounding::HalfTowardZero, "2 -2 3 2 -3 "},
            {Rounding::HalfToEven, "2 -2 4 2 -3 "},
            {Rounding::HalfUp, "3 -2 4 2 -3 "},
            {Rounding::HalfDown, "2 -3 3 2 -3 "},
            {Rounding::AwayFromZero, "3 -3 4 3 -3 "},
            {Rounding::TowardZero, "2 -2 3 2 -2 "},
            {Rounding::Floor, "2 -3 3 2 -3 "},
            {Rounding::Ceiling, "3 -2 4 3 -2 "}};
        for (const auto& [rounding, results] : expected) {
            std::string actual;
            for (const char* text : {"2.5", "-2.5", "3.50", "2.1", "-2.9"}) {
                actual += textOf(decimal(text).rounded(0, rounding)) + ' ';
            }
            QCOMPARE(actual, results);
        }
    }

    void roundingLeftOfThePointMayOverflow() {
        QCOMPARE(textOf(decimal("1250.5").rounded(-2, Rounding::HalfToEven)), "1300");
        QCOMPARE(textOf(decimal("0.001").rounded(-28, Rounding::Ceiling)),
                 "10000000000000000000000000000");
        QCOMPARE(textOf(decimal("0.001").rounded(-29, Rounding::Ceiling)), "none");
        QCOMPARE(textOf(decimal("7e28").rounded(INT32_MIN, Rounding::HalfToEven)), "0");
    }

    void doublesKeepFifteenDigits() {
        QCOMPARE(textOf(Decimal::fromDouble(0.1 + 0.2)), "0.3");
        QCOMPARE(textOf(Decimal::fromDouble(-1234567890123456789.0)), "-1234567890123460000");
        QCOMPARE(textOf(Decimal::fromDouble(1e-40)), "0");
        QCOMPARE(textOf(Decimal::fromDouble(0x1p96)), "none");
        QCOMPARE(textOf(Decimal::fromDouble(std::nan(""))), "none");
        QCOMPARE(decimal("-19.99").toDouble(), -19.99);
    }

    void integersReachBothEndsOf64Bits() {
        QCOMPARE(decimal("-9223372036854775808.9").toInteger(), INT64_MIN);
        QCOMPARE(decimal("9223372036854775807.9").toInteger(), INT64_MAX);
        QVERIFY(!decimal("9223372036854775808").toInteger());
    }
};

QTEST_APPLESS_MAIN(DecimalTest)
#include "decimal_test.moc"
