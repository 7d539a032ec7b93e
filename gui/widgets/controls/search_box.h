#pragma once

#include <QComboBox>

#include <functional>

namespace cascade::gui {

/// A combo box for a long list, in which typing any part of an entry finds it.
class SearchBox : public QComboBox {
    Q_OBJECT

public:
    /// `titleOf` and `allKeys` are called for the whole list only once it is needed.
    SearchBox(std::function<std::vector<std::string>()> allKeys,
              std::function<QString(const QString& key)> titleOf, QWidget* parent = nullptr);

    const QString& key() const { return key_; }
    void setKey(const QString& key);
    void showPopup() override;

Q_SIGNALS:
    /// Only by the user.
    void chosen(const QString& key);

protected:
    void focusInEvent(QFocusEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void fill();
    void choose(int index);
    void chooseTyped();

    std::function<std::vector<std::string>()> allKeys_;
    std::function<QString(const QString&)> titleOf_;
    QString key_;
};

} // namespace cascade::gui
