#include "widgets/editor/advice_strip.h"

#include "document/strings.h"
#include "models/appearance/colors.h"
#include "widgets/controls/elided_label.h"
#include "widgets/editor/formula_editor.h"

#include <QHBoxLayout>
#include <QToolButton>

namespace cascade::gui {
namespace {

constexpr int widestOffer = 32;

QTextLayout::FormatRange colored(qsizetype start, qsizetype length, const QColor& color) {
    QTextLayout::FormatRange range{static_cast<int>(start), static_cast<int>(length), {}};
    range.format.setForeground(color);
    return range;
}

} // namespace

AdviceStrip::AdviceStrip(QWidget* parent) : QWidget(parent), label_(new ElidedLabel) {
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(4, 0, 0, 0);
    layout->addWidget(label_, 1);
    for (std::size_t index = 0; index < offers_.size(); ++index) {
        QToolButton* button = offers_[index] = new QToolButton;
        button->setObjectName(QString("offer%1").arg(index));
        // The editor keeps the focus, so that the click does not end the edit.
        button->setFocusPolicy(Qt::NoFocus);
        button->setText("…");
        button->hide();
        layout->addWidget(button);
        connect(button, &QToolButton::clicked, this, [this, index] {
            if (editor_) {
                editor_->takeOffer(index);
            }
        });
    }
    setFixedHeight(offers_.front()->sizeHint().height());
}

void AdviceStrip::follow(FormulaEditor& editor) {
    disconnect(following_);
    editor_ = &editor;
    following_ = connect(&editor, &FormulaEditor::advised, this, &AdviceStrip::refresh);
    refresh();
}

void AdviceStrip::setRemark(const QString& text, bool isError) {
    remark_ = text;
    remarkIsError_ = isError;
    refresh();
}

const QString& AdviceStrip::text() const {
    return label_->text();
}

void AdviceStrip::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        refresh();
    }
}

void AdviceStrip::refresh() {
    if (!editor_) {
        return;
    }
    showOffers();
    const Colors& colors = colorsFor(palette());
    const Advice& advice = editor_->advice();
    if (const auto& help = editor_->signature(); help && advice.offers.empty()) {
        const QString call = toQt(help->text);
        const QString description = "   " + toQt(help->description);
        QList formats{colored(call.size(), description.size(), colors.muted)};
        if (help->parameter) {
            formats << colored(help->parameter->start, help->parameter->length(), colors.accent);
            formats.back().format.setFontUnderline(true);
        }
        label_->setText(call + description, formats);
    } else if (!advice.message.isEmpty()) {
        label_->setText(advice.message, {colored(0, advice.message.size(), colors.error)});
    } else {
        label_->setText(remark_,
                        {colored(0, remark_.size(), remarkIsError_ ? colors.error : colors.muted)});
    }
}

void AdviceStrip::showOffers() {
    const std::vector<Advice::Offer>& offers = editor_->advice().offers;
    for (std::size_t index = 0; index < offers_.size(); ++index) {
        offers_[index]->setVisible(index < offers.size());
        if (index < offers.size()) {
            const auto& [formula, value] = offers[index];
            const QString brief =
                fontMetrics().elidedText(formula.simplified(), Qt::ElideMiddle,
                                         widestOffer * fontMetrics().averageCharWidth());
            const QString whole = value.isEmpty() ? formula : formula + "  =  " + value;
            offers_[index]->setText(plainTitle(value.isEmpty()
                                                   ? tr("Use %1").arg(brief)
                                                   : brief + "  =  " + value.left(widestOffer)));
            offers_[index]->setToolTip(
                plainToolTip(index + 1 == offers.size() ? whole + '\n' + tr("Ctrl+.") : whole));
        }
    }
}

} // namespace cascade::gui
