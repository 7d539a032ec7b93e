#include "culture/culture.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "widgets/controls/locale_box.h"
#include "widgets/controls/theme.h"
#include "widgets/sheet/sheet_page.h"
#include "widgets/window/commands.h"
#include "widgets/workbench/workbench.h"

#include <QActionGroup>
#include <QLabel>
#include <QSettings>
#include <QStatusBar>
#include <QToolButton>

namespace cascade::gui {
namespace {

template <typename Meaning>
struct Option {
    QString key;
    QString title;
    Meaning meaning;
};

/// A submenu of which one item is ticked. The choice is remembered under `name`, and is applied now
/// if it is not the first.
template <typename Meaning, typename Apply>
void addOptions(Workbench& window, const QString& name, const QString& title,
                const std::vector<Option<Meaning>>& options, Apply apply) {
    QMenu* menu = window.menu(Workbench::Menu::View).addMenu(title);
    auto* group = new QActionGroup(menu);
    for (const Option<Meaning>& option : options) {
        QAction* action = group->addAction(menu->addAction(option.title));
        action->setObjectName(name + '.' + option.key);
        action->setCheckable(true);
        QObject::connect(action, &QAction::triggered, &window, [name, option, apply] {
            QSettings().setValue(name, option.key);
            apply(option.meaning);
        });
        if (&option == &options.front()) {
            action->setChecked(true);
        } else if (QSettings().value(name) == option.key) {
            action->trigger();
        }
    }
}

/// The culture decides what `Text` and `Value` mean, so it must not differ from the locale unseen.
void addCultureButton(Workbench& window) {
    WorkbookDocument& document = window.document();
    auto* button = new QToolButton;
    button->setObjectName("workbookCulture");
    button->setAutoRaise(true);
    button->setToolTip(Workbench::tr("The workbook calculates in this culture: Text, Value and the "
                                     "like use its separators and dates. Click to change it."));
    window.statusBar()->addPermanentWidget(button);
    const auto show = [button, &document] {
        const Culture& culture = document.culture();
        button->setText(Workbench::tr("Workbook culture: %1").arg(toQt(culture.tag())));
        button->setVisible(&culture != &document.locale());
    };
    QObject::connect(&document, &WorkbookDocument::loaded, button, show);
    QObject::connect(&document, &WorkbookDocument::edited, button, show);
    QObject::connect(&document, &WorkbookDocument::localeChanged, button, show);
    QObject::connect(button, &QToolButton::clicked, window.findChild<QAction*>("workbookSettings"),
                     &QAction::trigger);
    show();
}

void addLocaleBox(Workbench& window, SheetPage& page) {
    WorkbookDocument& document = window.document();
    auto* box = new LocaleBox;
    box->setObjectName("locale");
    box->setFocusPolicy(Qt::StrongFocus);
    box->setToolTip(Workbench::tr("How you type formulas and see values. It changes no value."));
    window.statusBar()->addPermanentWidget(new QLabel(Workbench::tr("Locale:")));
    window.statusBar()->addPermanentWidget(box);

    const auto show = [box, &document] { box->setKey(toQt(document.locale().tag())); };
    QObject::connect(&document, &WorkbookDocument::localeChanged, box, show);
    QObject::connect(box, &LocaleBox::chosen, &page, [&](const QString& tag) {
        QSettings().setValue("locale", tag);
        document.setLocale(Culture::named(tag.toStdString()), document.dialectOverride());
        page.setFocus();
    });
    const QString remembered = QSettings().value("locale").toString();
    if (const auto locale = Culture::named(remembered.toStdString());
        locale && !remembered.isEmpty()) {
        document.setLocale(locale);
    }
    show();
    MenuFiller(window, Workbench::Menu::View)
        .add("chooseLocale", Workbench::tr("&Locale…"), Qt::CTRL | Qt::Key_L,
             [box] { box->setFocus(); });
}

} // namespace

void addPreferences(Workbench& window, SheetPage& page) {
    addCultureButton(window);
    addLocaleBox(window, page);
    addOptions<std::optional<Dialect>>(
        window, "separators", Workbench::tr("Formula &Separators"),
        {{"locale", Workbench::tr("As the &Locale Has Them"), std::nullopt},
         {"dot", Workbench::tr("&Dot: If(a > 1.5, b, c)"), Dialect::Dot},
         {"comma", Workbench::tr("&Comma: If(a > 1,5; b; c)"), Dialect::Comma}},
        [&document = window.document()](std::optional<Dialect> dialect) {
            document.setLocale(document.sharedLocale(), dialect);
        });
    addOptions<Theme>(window, "theme", Workbench::tr("&Colours"),
                      {{"system", Workbench::tr("The Desktop'&s"), Theme::System},
                       {"light", Workbench::tr("&Light"), Theme::Light},
                       {"dark", Workbench::tr("&Dark"), Theme::Dark}},
                      applyTheme);
}

} // namespace cascade::gui
