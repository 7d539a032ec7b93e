#pragma once

#include <QPointer>
#include <QWidget>

#include <array>

class QToolButton;

namespace cascade::gui {

class ElidedLabel;
class FormulaEditor;

/// One line under a formula editor: its offers, else the call being typed, else its first fault.
class AdviceStrip : public QWidget {
    Q_OBJECT

public:
    explicit AdviceStrip(QWidget* parent = nullptr);

    void follow(FormulaEditor& editor);
    /// Shown when the editor has nothing to say.
    void setRemark(const QString& text, bool isError = false);
    /// What it says, without the offers.
    const QString& text() const;

protected:
    void changeEvent(QEvent* event) override;

private:
    void refresh();
    void showOffers();

    QPointer<FormulaEditor> editor_;
    QMetaObject::Connection following_;
    ElidedLabel* label_;
    std::array<QToolButton*, 2> offers_{};
    QString remark_;
    bool remarkIsError_ = false;
};

} // namespace cascade::gui
