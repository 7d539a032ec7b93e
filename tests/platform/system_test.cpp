#include "platform/files.h"
#include "platform/memory.h"
#include "platform/replacement_file.h"
#include "platform/stacks.h"

#include <QTemporaryDir>
#include <QTest>

#include <fstream>

namespace cascade::platform {
namespace {

namespace fs = std::filesystem;

QByteArray readAt(const ReadOnlyFile& file, std::uint64_t offset, qsizetype length) {
    QByteArray bytes(length, '\0');
    bytes.resize(static_cast<qsizetype>(file.readAt(offset, bytes)));
    return bytes;
}

} // namespace

/// What each platform must provide.
class SystemTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void init() {
        folder_.emplace();
        std::ofstream(path("data")) << "0123456789";
    }

    void readsAtAnyOffset() {
        const ReadOnlyFile file(path("data"));
        QCOMPARE(readAt(file, 4, 3), "456");
        QCOMPARE(readAt(file, 0, 2), "01");
        QCOMPARE(readAt(file, 8, 5), "89");
        QCOMPARE(readAt(file, 99, 5), "");
    }

    void readsPastFourGibibytes() {
        constexpr std::uint64_t far = std::uint64_t{5} << 30;
        fs::resize_file(path("data"), far);
        std::ofstream(path("data"), std::ios::app) << "end";
        const ReadOnlyFile file(path("data"));
        QCOMPARE(file.status().size, far + 3);
        QCOMPARE(readAt(file, far, 9), "end");
    }

    void seesAnOpenFileChange() {
        const ReadOnlyFile file(path("data"));
        const FileStatus before = file.status();
        const auto written = fs::last_write_time(path("data"));
        std::ofstream(path("data"), std::ios::app) << "ab";
        fs::last_write_time(path("data"), written + std::chrono::seconds(60));
        QCOMPARE(before.size, 10U);
        QCOMPARE(file.status().size, 12U);
        QCOMPARE(file.status().modified.seconds, before.modified.seconds + 60);
    }

    void tellsWhatIsNoFile() {
        QVERIFY(!statusOf(path("missing")));
        QVERIFY_THROWS_EXCEPTION(std::system_error, ReadOnlyFile(path("missing")));
        QVERIFY(ReadOnlyFile(path(".")).status().type == FileStatus::Type::Folder);
    }

    void replacesAFileUnderItsReader() {
        const ReadOnlyFile old(path("data"));
        ReplacementFile file(path("draft"), path("data"));
        file.append("new");
        QVERIFY(file.tryToReplace([] {}));
        QCOMPARE(readAt(ReadOnlyFile(path("data")), 0, 9), "new");
        QCOMPARE(readAt(old, 0, 3), "012");
        QVERIFY(old.status().number != statusOf(path("data"))->number);
    }

    void keepsTheTargetIfTheCheckThrows() {
        {
            ReplacementFile file(path("draft"), path("data"));
            file.append("new");
            QVERIFY_THROWS_EXCEPTION(std::range_error,
                                     file.tryToReplace([] { throw std::range_error("No."); }));
        }
        QCOMPARE(readAt(ReadOnlyFile(path("data")), 0, 3), "012");
        QVERIFY(!statusOf(path("draft")));
    }

    void runsOnAStackOfTheGivenSize() {
        constexpr std::size_t bytes = std::size_t{24} << 20;
        StackExtent seen;
        const auto measure = [](void* extent) noexcept {
            *static_cast<StackExtent*>(extent) = currentStack();
        };
        QVERIFY(runOnNewStack(bytes, measure, &seen));
        QVERIFY(seen.size >= bytes);
        QVERIFY(seen.lowest != currentStack().lowest);
    }

    void neverRaisesTheMemoryLimit() {
        // Far above what even a sanitizer maps, so that the test can go on.
        constexpr std::uint64_t huge = std::uint64_t{1} << 60;
        const std::uint64_t expected = std::min(memoryLimit().value_or(huge), huge);
        lowerMemoryLimit(huge);
        lowerMemoryLimit(2 * huge);
        QCOMPARE(memoryLimit().value_or(0), expected);
        QVERIFY(availableMemory() > std::uint64_t{1} << 20);
    }

private:
    fs::path path(const char* name) const { return folder_->filePath(name).toStdString(); }

    std::optional<QTemporaryDir> folder_;
};

} // namespace cascade::platform

QTEST_GUILESS_MAIN(cascade::platform::SystemTest)
#include "system_test.moc"
