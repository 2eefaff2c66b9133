#pragma once

#include "ui/widgets/button.h"
#include "ui/widgets/form.h"
#include "ui/widgets/notice.h"

#include <QDialog>

namespace muster::ui {

/// The frame of every dialog: a heading, a form, and one button that acts. Show it with `open`; it deletes itself.
class Dialog : public QDialog {
    Q_OBJECT

public:
    struct Words {
        QString title;
        QString explanation;
        /// On the button that acts.
        QString verb;
        Button::Kind kind = Button::Kind::Primary;
        /// On the other button, where "Cancel" would be ambiguous.
        QString decline;
    };

    Dialog(const Theme& theme, const Words& words, QWidget* parent);
    /// Opens one that only says why something failed, where no other is open to say it.
    static void showRefusal(const Theme& theme, const QString& title, const Error& error, QWidget* parent);

    QVBoxLayout* form() const { return m_form; }
    /// Widens the dialog by a column to the left of the form, which takes the focus.
    void setSide(QWidget* side);

    /// A further button, before the one that acts. It is off while the dialog is busy.
    void addButton(Button* button);
    /// Replaces the texts that are given, for a dialog that is one step of several.
    void reword(const Words& words);

    /// Enables the button that acts.
    void setReady(bool ready);
    /// Ends the work, and stays open to say why.
    void refuse(const Error& error);
    /// Not while it is busy: the outcome of what was asked must be seen.
    void reject() override;

protected:
    /// By default it only accepts the dialog.
    virtual void confirm() { accept(); }

    bool isBusy() const { return m_busy; }
    /// Also clears the last refusal.
    void beginWork();
    void endWork() { setBusy(false); }
    /// Makes the dialog show a result only: the side column is hidden, and the one button closes the dialog.
    void conclude(const QString& title, const QString& explanation);
    int widthInLines(int lines) const;
    Notice* refusal() const { return m_refusal; }

    bool event(QEvent* event) override;

private:
    QFrame* makeButtons();
    void setBusy(bool busy);

    QWidget* m_body;
    Label* m_title;
    Label* m_explanation;
    QWidget* m_side = nullptr;
    QHBoxLayout* m_columns;
    QVBoxLayout* m_form;
    Notice* m_refusal;
    QProgressBar* m_progress;
    Button* m_cancel;
    Button* m_confirm;
    QList<Button*> m_furtherButtons;
    QWidget* m_focusBeforeWork = nullptr;
    bool m_ready = false;
    bool m_busy = false;
};

} // namespace muster::ui
