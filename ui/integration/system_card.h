#pragma once

#include "api/connection_test.h"
#include "base/attempt.h"
#include "ui/dialogs/change_dialog.h"
#include "ui/dialogs/dialog.h"

namespace muster::ui {

/// Waits for a connection test, and shows each of its steps.
class ConnectionTestDialog : public Dialog {
    Q_OBJECT

public:
    ConnectionTestDialog(const Theme& theme, const QString& title, QWidget* parent);

    void showResult(const Outcome<api::ConnectionTest>& test);

private:
    const Theme& m_theme;
};

/// One of an agency's systems: what is set, and the buttons that change or test it. It follows the site.
class SystemCard : public QFrame {
    Q_OBJECT

protected:
    /// `name` is the prefix of the object names of the card's widgets.
    SystemCard(Session& session, const QString& name, const QString& caption);

    /// Calls `take` with the answer now, and after each change of the site.
    template <typename Request>
    void follow(const std::function<void(const typename Request::Reply&)>& take)
    {
        m_ask = [this, take] {
            m_refresher.request(Request{}, [take](const Outcome<typename Request::Reply>& reply) {
                if (reply.ok()) {
                    take(reply.value());
                }
            });
        };
        m_refresher.refresh();
    }

    /// `make` builds its dialog.
    Button* addButton(const QString& name, const QString& text, const std::function<Dialog*()>& make);
    ChangeDialog* changeDialog(const Dialog::Words& words) { return new ChangeDialog(m_session, words, window()); }
    void describe(const QString& headline, const QStringList& details, Token tone = Token::Muted);
    Session& session() const { return m_session; }

    template <typename Request>
    Dialog* removalDialog(const QString& title, const QString& verb)
    {
        ChangeDialog* dialog = changeDialog({title, {}, verb, Button::Kind::Destructive});
        dialog->proposeFixed(Request{});
        return dialog;
    }

    template <typename Request>
    Dialog* testDialog(const QString& title)
    {
        return testDialog(title, [this](QObject* context, const TestCallback& done) {
            m_session.client().request(Request{}, context, done);
        });
    }

    /// Adds a field that has the dialog preview anew, and returns how to get the file.
    std::function<std::optional<api::PrivateFile>()> addFileField(ChangeDialog* dialog, const QString& caption,
                                                                  const QString& name = "file") const;
    /// The same for the choice to save without a test.
    static std::function<bool()> addNoTestBox(ChangeDialog* dialog);

private:
    using TestCallback = std::function<void(const Outcome<api::ConnectionTest>&)>;
    Dialog* testDialog(const QString& title, const std::function<void(QObject*, const TestCallback&)>& run);

    Session& m_session;
    Label* m_headline;
    Label* m_details;
    QHBoxLayout* m_buttons;
    std::function<void()> m_ask;
    Refresher m_refresher;
};

} // namespace muster::ui
