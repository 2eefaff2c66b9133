#pragma once

#include <QPushButton>

namespace muster::ui {

class Button : public QPushButton {
    Q_OBJECT

public:
    /// `Danger` leads to something that cuts people off; `Destructive` does it.
    enum class Kind { Plain, Primary, Danger, Destructive, Link, Chip };

    Button(const QString& name, const QString& text, Kind kind = Kind::Plain);
    /// Triggers the action and is enabled with it. It shows the action's icon text and, if primary, its shortcut.
    explicit Button(QAction* action, Kind kind = Kind::Plain);

    void showShortcutOf(const QAction* action);

    QSize sizeHint() const override;
    QSize minimumSizeHint() const override { return sizeHint(); }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QFont shortcutFont() const;
    int shortcutWidth() const;

    QString m_shortcut;
};

} // namespace muster::ui
