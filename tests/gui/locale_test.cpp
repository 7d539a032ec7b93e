#include "gui_support/user.h"
#include "widgets/editor/formula_editor.h"

#include <QComboBox>
#include <QLabel>
#include <QTest>
#include <QToolButton>

using namespace cascade;
using namespace cascade::gui;
using namespace cascade::gui::testing;

class LocaleTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aFaultyFormulaIsEditedInTheWindowsDialect() {
        User user("x: =1");
        user.setLocale("de-DE");
        retype(user, "Max(1.5, 2)");
        user.setLocale("en-US");
        QCOMPARE(user.bar().text(), "Max(1.5, 2)");
        retype(user, "Max(2,7)");
        QCOMPARE(user.value("x"), "7");

        retype(user, "Max(1.5,");
        user.setLocale("de-DE");
        QCOMPARE(user.bar().text(), "Max(1.5,");
        retype(user, "Max(2,7)");
        QCOMPARE(user.value("x"), "2,7");
    }

    void enteringAFaultyFormulaAgainReadsItAnew() {
        User user("x: =1\ny: =2");
        user.setLocale("de-DE");
        retype(user, "Max(1.5, 2)");
        user.setLocale("en-US");
        user.select("y");
        user.select("x");
        QCOMPARE(user.document().status(user.id("x")).kind, Kind::Error);
        QVERIFY(user.advice().contains("typed with other separators"));
        user.press(Qt::CTRL | Qt::Key_U);
        user.type("\n");
        QCOMPARE(user.value("x"), "2");
    }

    void aCellsFormatIsTypedAndShownInTheLocalesForm() {
        User user("a: {fx: =1234.5, format: '0.0'}");
        user.setLocale("de-DE");
        user.onDialog([](QWidget& dialog) {
            auto& format = User::find<QComboBox>(dialog, "format");
            const QString shown = format.currentText();
            format.setEditText("#,##0.00");
            const QString hint = User::find<QLabel>(dialog, "preview").text();
            format.setEditText("#.##0,00");
            QTest::keyClick(&dialog, Qt::Key_Return);
            QCOMPARE(shown, "0,0");
            QVERIFY(hint.contains("Did you mean #.##0,00?"));
        });
        user.press(Qt::CTRL | Qt::Key_1);
        QCOMPARE(user.value("a"), "1.234,50");
        QCOMPARE(user.document().contents().cell(user.id("a")).format.utf8(), "#,##0.00");
    }

    void theCultureShowsWhileItDiffersFromTheLocale() {
        User user("a: =Text(1.5, \"0.00\")");
        const auto& button = user.find<QToolButton>("workbookCulture");
        QVERIFY(!button.isVisible());
        user.document().change("Culture", {edit::ChangeSettings{{.culture = "de-DE"}}});
        user.settle();
        QVERIFY(button.isVisible() && button.text().endsWith("de-DE"));
        QCOMPARE(user.value("a"), "1,50");
        QVERIFY(user.advice().contains("Write \"0,00\""));
        user.setLocale("de-DE");
        QVERIFY(!button.isVisible());
    }

private:
    static void retype(User& user, const QString& formula) {
        user.select("x");
        user.press(Qt::CTRL | Qt::Key_U);
        user.press(Qt::CTRL | Qt::Key_A);
        user.type(formula + '\n');
        user.select("x");
    }
};

QTEST_MAIN(LocaleTest)
#include "locale_test.moc"
