#pragma once

#include "reports/report.h"
#include "typeset/pdf.h"
#include "ui/dialogs/dialog.h"
#include "ui/session/session.h"

class QButtonGroup;

namespace muster::ui {

/// Asks for a report's format and file. It closes once the site has answered, so that a long PDF holds nobody up, and
/// the status bar says when the file is there.
class ReportDialog : public Dialog {
    Q_OBJECT

public:
    /// It cannot act until it has been given a request.
    ReportDialog(Session& session, const QString& title, const QString& explanation, QWidget* parent);

    /// `subject` goes into the file name that is proposed.
    template <typename Request>
    void setRequest(const Request& request, const QString& subject)
    {
        m_gather = [this, request] {
            reports::gather(m_session.client(), request, this, [this](const Outcome<typename Request::Reply>& reply) {
                if (reply.ok()) {
                    write([findings = reply.value()](reports::Format format) {
                        return reports::render(findings, format, typeset::pdfOf);
                    });
                } else {
                    refuse(reply.error());
                }
            });
        };
        proposeName(subject);
    }

protected:
    void confirm() override;

private:
    void addFormats();
    void proposeName(const QString& subject);
    void followFormat();
    void followName();
    reports::Format format() const;
    QString path() const;
    void write(const std::function<QByteArray(reports::Format)>& render);

    Session& m_session;
    QButtonGroup* m_formats;
    PathField* m_folder;
    QLineEdit* m_name;
    std::function<void()> m_gather;
    /// The file that the operator has been told would be replaced.
    QString m_warnedOf;
};

/// Offers every lock-out on record, also those of members who have been reinstated or deleted.
class LockOutReportDialog : public ReportDialog {
    Q_OBJECT

public:
    /// It starts with the last lock-out of the member who has this MC ID, or else with the newest of all.
    LockOutReportDialog(Session& session, const QString& user, QWidget* parent);

private:
    void offer(const QList<api::LockOutSummary>& lockOuts, const QString& user);

    QComboBox* m_choice;
};

} // namespace muster::ui
