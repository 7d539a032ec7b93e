#include "foreign/power_bi/decoding/plain_lz77.h"
#include "foreign/power_bi/xpress9/decoder.h"
#include "foreign/power_bi/xpress9/huffman_code.h"
#include "foreign_support/xpress9_encoder.h"
#include "storage/file_error.h"

#include <QTest>

#include <numeric>
#include <random>

using namespace cascade;
using namespace cascade::foreign::power_bi::xpress9;
using namespace cascade::testing::xpress9;
using namespace std::string_literals;
using cascade::foreign::power_bi::decodePlainLz77;

namespace {

/// The output, or the error's message.
QString resultOf(const std::vector<std::string>& calls) {
    try {
        Decoder decoder;
        std::string output;
        for (const std::string& blocks : calls) {
            output += decoder.decode(blocks);
        }
        return QString::fromLatin1(output.data(), std::ssize(output));
    } catch (const FileError& error) {
        return error.what();
    }
}

/// Literals of uneven frequency, and copies of all lengths from a few distances and from new ones.
std::string compressibleBytes(std::mt19937& random, std::size_t size) {
    std::string bytes = "a";
    std::array<std::size_t, 5> distances{1, 1, 1, 1, 1};
    std::geometric_distribution letters(0.1);
    while (bytes.size() < size) {
        std::size_t& distance = distances[random() % distances.size()];
        distance = random() % 3 == 0 ? 1 + random() % bytes.size() : distance;
        for (std::size_t left = random() % (2U << random() % 10); left > 0; --left) {
            bytes += bytes[bytes.size() - distance];
        }
        for (std::size_t left = random() % 4; left > 0; --left) {
            bytes += static_cast<char>(letters(random));
        }
    }
    return bytes;
}

/// A block that is written token by token, in even codes. Its recent distances are 1, 2, 3 and 4.
class Handmade {
public:
    Handmade& literals(std::string_view bytes) {
        for (const char byte : bytes) {
            tokens_.word(code_, static_cast<unsigned char>(byte));
        }
        return *this;
    }

    /// Of two bytes.
    Handmade& repeat(std::size_t slot) {
        tokens_.word(code_, 256 + 16 * slot);
        return *this;
    }

    /// Of four bytes, from 2 or 3 back.
    Handmade& match(std::size_t distance) {
        tokens_.word(code_, 256 + 16 * 5).scaled(distance);
        return *this;
    }

    std::string block(std::size_t size) const {
        BitWriter preamble;
        preamble.field(0, 1).field(0, 5).field(1, 5).scaled(2).field(1, 5).scaled(3);
        preamble.field(2, 5).scaled(4).field(0, 3).field(0, 3);
        return blockOf({}, 0, size, preamble, tokens_);
    }

private:
    std::vector<std::uint8_t> code_ = evenLengths(704);
    BitWriter tokens_;
};

/// The start of a list of lengths in form 1. Instructions 29 and 31 have the words 0 and 1.
BitWriter spelledWithZerosAndAbove() {
    BitWriter bits;
    bits.field(1, 3).field(1, 1).field(0, 3).field(0, 28);
    return bits.field(1, 4).field(1, 4).field(1, 4).field(1, 4);
}

QString resultOfPreamble(const BitWriter& preamble) {
    return resultOf({blockOf({.recentCount = 0}, 0, 1, preamble, BitWriter().field(0, 32))});
}

} // namespace

class Xpress9Test : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aMatchMayOverlapItsOutput() {
        QCOMPARE(resultOf({Handmade().literals("abc").match(3).literals("!").block(8)}),
                 "abcabca!");
    }

    void recentDistancesMoveToTheFront() {
        QCOMPARE(resultOf({Handmade().literals("abcd").repeat(3).literals("x").repeat(0).block(9)}),
                 "abcdabxda");
    }

    void afterAMatchItsDistanceHasNoSlot() {
        QCOMPARE(resultOf({Handmade().literals("abcd").repeat(3).repeat(0).block(8)}), "abcdabbb");
        QVERIFY(resultOf({Handmade().literals("abcd").repeat(0).repeat(3).block(8)})
                    .contains("has not kept"));
    }

    void whatIsEncodedComesBack() {
        std::mt19937 random(1);
        const auto below = [&](unsigned end) { return static_cast<unsigned>(random() % end); };
        for (int round = 0; round < 150; ++round) {
            const std::string bytes = compressibleBytes(random, 1 + below(20'000));
            const Options options{.windowBits = 16 + below(8),
                                  .recentCount = 2 * below(3),
                                  .shortestMatch = 3 + below(2),
                                  .shortestRepeat = 2 + below(2),
                                  .blockLength = 500 + below(10'000),
                                  .hasEvenCodes = below(5) == 0};
            std::vector<std::string> calls = encode(bytes, options);
            if (below(2) == 0) {
                calls = {std::accumulate(calls.begin(), calls.end(), ""s)};
            }
            QCOMPARE(resultOf(calls), QString::fromLatin1(bytes.data(), std::ssize(bytes)));
        }
    }

    void matchesReachTheWholeWindowOfALongStream() {
        std::mt19937 random(2);
        std::string bytes = "start" + compressibleBytes(random, 70'000);
        bytes.resize(65'535);
        bytes += bytes + bytes + bytes + bytes;
        const std::vector<std::string> blocks =
            encode(bytes, {.windowBits = 16, .blockLength = 9'000});
        QVERIFY(blocks.back().size() < 100);
        QCOMPARE(resultOf(blocks), QString::fromLatin1(bytes.data(), std::ssize(bytes)));
    }

    void blockZeroBeginsANewStream() {
        const std::string first = Handmade().literals("abc").block(3);
        QCOMPARE(resultOf({first, encode("xyz", {.recentCount = 0}).front()}), "abcxyz");
        QVERIFY(resultOf({first, Handmade().match(2).block(4)}).contains("outside itself"));
    }

    void wordsOfEveryLengthAreFound() {
        std::vector<std::uint8_t> lengths(28, 27);
        std::iota(lengths.rbegin(), lengths.rend() - 1, 1);
        BitWriter words;
        for (std::size_t symbol = 0; symbol < lengths.size(); ++symbol) {
            words.word(lengths, symbol);
        }
        const HuffmanCode code(lengths);
        BitReader bits(words.bytes());
        for (unsigned symbol = 0; symbol < lengths.size(); ++symbol) {
            QCOMPARE(code.read(bits), symbol);
        }
        QCOMPARE(bits.position(), words.size());
    }

    void lengthsMustMakeACode() {
        using Lengths = std::vector<std::uint8_t>;
        for (const Lengths& lengths : {Lengths{0, 0}, {1, 2}, {1, 1, 1}, {28}}) {
            QVERIFY_THROWS_EXCEPTION(FileError, HuffmanCode{lengths});
        }
    }

    void wrongListsOfLengthsAreRefused() {
        const BitWriter unknownForm = BitWriter().field(2, 3);
        const BitWriter aboveFirstRow = spelledWithZerosAndAbove().field(1, 1);
        const BitWriter zerosPastRow =
            spelledWithZerosAndAbove().field(0, 1).field(3, 2).field(7, 3).field(1, 3);
        for (const BitWriter& preamble : {unknownForm, aboveFirstRow, zerosPastRow}) {
            QVERIFY(resultOfPreamble(preamble).contains("describes its code wrongly"));
        }
    }

    void tokensMustFitTheirBlock() {
        QVERIFY(resultOf({Handmade().literals("ab").match(3).block(6)}).contains("outside itself"));
        QVERIFY(resultOf({Handmade().literals("ab").match(2).block(5)}).contains("outside itself"));
        QVERIFY(resultOf({Handmade().literals("ab").block(1)}).contains("not as long as it says"));
        QVERIFY(resultOf({Handmade().literals("ab").block(99)}).contains("ends too soon"));
        QVERIFY(resultOf({Handmade().block(UINT32_MAX)}).contains("too large"));
    }

    void blocksMustFollowOneAnother() {
        const std::vector<std::string> blocks = encode("abcdef", {.blockLength = 2});
        const std::string ofOtherKind = encode("abcdef", {.windowBits = 17, .blockLength = 2})[1];
        QVERIFY(resultOf({blocks[1]}).contains("out of place"));
        QVERIFY(resultOf({blocks[0], blocks[2]}).contains("out of place"));
        QVERIFY(resultOf({blocks[0], ofOtherKind}).contains("out of place"));
        QVERIFY(resultOf(encode("a", {.recentCount = 6})).contains("unknown kind"));
    }

    void aBlockThatIsCutShortIsRefused() {
        for (std::string block = encode("one, two, one, two").front(); !block.empty();) {
            block.pop_back();
            QVERIFY(resultOf({block}).contains("cut short"));
        }
    }

    void aFlippedBitIsRefusedOrKeepsTheSize() {
        const std::string stream = sampleStream();
        const qsizetype size = resultOf({stream}).size();
        QVERIFY(size > 2'000);
        for (std::size_t bit = 0; bit < stream.size() * 8; ++bit) {
            std::string damaged = stream;
            damaged[bit / 8] = static_cast<char>(damaged[bit / 8] ^ 1 << bit % 8);
            const QString result = resultOf({damaged});
            QVERIFY(result.contains("is damaged") ||
                    (result.size() == size && bit >= BlockHeader::size * 8));
        }
    }

    void plainLz77HasLengthsOfEachWidth() {
        // After a literal come five matches from 1 back. The second and third share a byte for
        // their lengths, and so do the last two.
        const std::string packed = "\0\0\0\x7C"s + "a" + "\1\0"s + "\7\0\xF2"s + "\7\0\5"s +
                                   "\7\0\xFF\xFF\xE8\3"s + "\7\0\xFF\0\0\0\0\1\0"s;
        const std::size_t size = 1 + 4 + 12 + 30 + 1'003 + 65'539;
        QCOMPARE(decodePlainLz77(packed, size), std::string(size, 'a'));
        QVERIFY_THROWS_EXCEPTION(FileError, decodePlainLz77(packed, size - 1));
        QVERIFY_THROWS_EXCEPTION(FileError, decodePlainLz77(packed, size + 1));
        QVERIFY_THROWS_EXCEPTION(FileError, decodePlainLz77("\0\0\0\x80\0\0"s, 3));
    }
};

QTEST_APPLESS_MAIN(Xpress9Test)
#include "xpress9_test.moc"
