#pragma once

#include "api/views.h"
#include "base/attempt.h"
#include "model/states.h"
#include "ui/dialogs/dialog.h"
#include "ui/session/session.h"
#include "ui/widgets/notice.h"

namespace muster::ui {

/// What a change would do or did, or why it cannot be made.
class ReportView : public QWidget {
    Q_OBJECT

public:
    explicit ReportView(const Theme& theme);

    void showReport(const api::Report& report);
    /// For a dialog that lists the keys itself.
    void leaveOutKeys() { m_listsKeys = false; }
    void showProblem(const Error& error);
    /// What is still needed before there is anything to say.
    void showHint(const QString& hint);

private:
    static QString lineOf(const api::KeyChange& key);

    QFrame* m_card;
    Label* m_caption;
    Label* m_summary;
    Label* m_keys;
    Notice* m_warnings;
    bool m_listsKeys = true;
};

template <typename Request>
struct Proposal {
    using Reply = typename Request::Reply;

    /// The request as the form stands, or nothing while the form is incomplete. Throws if a field is unreadable.
    std::function<std::optional<Request>()> request;
    /// What to say while it is incomplete.
    QString hint;
    /// Optional. Gets each preview, and null when there is none. If that changes the request, it calls `revise`.
    std::function<void(const Reply*)> previewed;
    /// Optional. Runs once the site has made the change, and must then end the dialog's work.
    std::function<void(const Reply&)> made;
};

/// Makes one change to the site. It previews the form as it is filled in and as the site changes, and sends only a
/// request whose preview is on show.
class ChangeDialog : public Dialog {
    Q_OBJECT

public:
    ChangeDialog(Session& session, const Words& words, QWidget* parent);

    /// Once, after the form is built. The preview goes under the form, and `detail` under that.
    template <typename Request>
    void propose(const Proposal<Request>& proposal, QWidget* detail = nullptr)
    {
        m_leastRole = Request::route.role;
        m_ask = [this, proposal] { askPreview(proposal); };
        start(detail);
    }

    /// For a change with no form.
    template <typename Request>
    void proposeFixed(const Request& request)
    {
        propose<Request>({.request = [request] { return request; }});
    }

    /// Adds a line to type in, which has the dialog preview anew. It goes into the form, unless `to` is given.
    QLineEdit* addLine(const QString& name, const QString& caption, const QString& text = {},
                       const QString& placeholder = {}, QBoxLayout* to = nullptr);
    /// Who may send the request, once one is proposed.
    std::optional<Role> leastRole() const { return m_leastRole; }
    /// Asks for a new preview, after the form has changed.
    void revise();
    /// Closes, and has the window say what was done.
    void finish(const QString& summary);

protected:
    void confirm() override;

    Session& session() const { return m_session; }
    ReportView* report() const { return m_report; }
    /// For a preview that costs the site too much to repeat with each of its changes.
    void stopFollowingSite();
    /// For a dialog that stays open once its change is made.
    void stopPreviewing();

private:
    template <typename Request>
    void askPreview(const Proposal<Request>& proposal)
    {
        const auto tell = [previewed = proposal.previewed](const typename Request::Reply* reply) {
            if (previewed) {
                previewed(reply);
            }
        };
        const Outcome<std::optional<Request>> read = attempt(proposal.request);
        if (!read.ok()) {
            m_report->showProblem(read.error());
            tell(nullptr);
            return;
        }
        const std::optional<Request>& request = read.value();
        if (!request) {
            m_report->showHint(proposal.hint);
            tell(nullptr);
            return;
        }
        const auto show = [=, this](const Outcome<typename Request::Reply>& reply) {
            if (isBusy()) {
                return;
            }
            if (reply.ok()) {
                m_report->showReport(reply.value());
                m_firstBasis = m_firstBasis.isEmpty() ? reply.value().basis : m_firstBasis;
                m_send = [=, this, basis = reply.value().basis] { send(*request, basis, proposal); };
            } else {
                m_report->showProblem(reply.error());
            }
            setReady(reply.ok() && reply.value().changed);
            tell(reply.ok() ? &reply.value() : nullptr);
        };
        m_refresher.preview(*request, show, m_firstBasis);
    }

    template <typename Request>
    void send(const Request& request, const QString& basis, const Proposal<Request>& proposal)
    {
        m_session.client().request(
            request, this,
            [this, made = proposal.made](const Outcome<typename Request::Reply>& reply) {
                if (!reply.ok()) {
                    askAgain(reply.error());
                } else if (made) {
                    made(reply.value());
                } else {
                    finish(reply.value().summary);
                }
            },
            basis);
    }

    void start(QWidget* detail);
    void askAgain(const Error& refusal);

    Session& m_session;
    ReportView* m_report;
    Refresher m_refresher;
    std::function<void()> m_ask;
    std::function<void()> m_send;
    std::optional<Role> m_leastRole;
    /// The basis of the form's first preview. Later previews send it, to learn what other operators have done since.
    QString m_firstBasis;
};

/// Adds the choice of a dialect to the dialog's form, and returns how to read it.
std::function<Dialect()> addDialectField(ChangeDialog* dialog, Dialect dialect);

} // namespace muster::ui
