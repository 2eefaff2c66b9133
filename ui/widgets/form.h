#pragma once

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QFrame>
#include <QLineEdit>
#include <QProgressBar>
#include <QRadioButton>
#include <QWidget>

namespace muster::ui {

/// The widgets within `widget` that take the focus by Tab, hidden ones too, in the order of their layouts.
QWidgetList tabStopsIn(const QWidget* widget);

/// Passes the focus to the next or the previous of those that can take it now. False if none of them had it.
bool passFocusWithin(const QWidget* widget, bool forward);

QVBoxLayout* column(QWidget* owner, int spacing, QMargins margins = {});
QHBoxLayout* row(QWidget* owner, int spacing, QMargins margins = {});
QFrame* card();
/// A surface that the style sheet knows by its name.
QFrame* surface(const QString& name);
/// A vertical line.
QFrame* divider();
/// Shows that something is under way. It starts hidden.
QProgressBar* busyBar(const QString& accessibleName);

QLineEdit* lineEdit(const QString& name, const QString& placeholder = {});
/// A line edit that has no label, and is known by its placeholder.
QLineEdit* filterBox(const QString& name, const QString& placeholder);
QComboBox* comboBox(const QString& name);
QCheckBox* checkBox(const QString& name, const QString& text, bool checked = false);
QRadioButton* radioButton(const QString& name, const QString& text, bool checked = false);
/// Adds a field under its caption, which is also its accessible name.
void addField(QBoxLayout* to, const QString& caption, QWidget* field);
/// Adds a check box or radio button over a line that explains it.
void addOption(QBoxLayout* to, QWidget* option, const QString& explanation);
/// Has Tab follow the layouts within `widget`, whatever order their widgets were made in.
void chainInReadingOrder(QWidget* widget);

/// A path to type or browse for.
class PathField : public QWidget {
    Q_OBJECT

public:
    /// With a filter for file names it chooses a file; without one, a folder. `name` goes to the line edit.
    PathField(const QString& name, const QString& purpose, const QString& fileFilter = {});

    /// With `~` expanded.
    QString path() const;
    QLineEdit* edit() const { return m_edit; }

private:
    void browse(const QString& purpose, const QString& fileFilter);

    QLineEdit* m_edit;
};

} // namespace muster::ui
