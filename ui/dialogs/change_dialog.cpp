#include "ui/dialogs/change_dialog.h"

namespace muster::ui {

ChangeDialog::ChangeDialog(Session& session, const Words& words, QWidget* parent)
    : Dialog(session.theme(), words, parent),
      m_session(session),
      m_report(new ReportView(session.theme())),
      m_refresher(session.client(), [this] {
          if (m_ask && !isBusy()) {
              m_ask();
          }
      })
{
    connect(&session.client(), &api::Client::changed, &m_refresher, &Refresher::refresh);
}

void ChangeDialog::start(QWidget* detail)
{
    form()->addWidget(m_report);
    if (detail != nullptr) {
        form()->addWidget(detail, 1);
    } else {
        form()->addStretch();
    }
    revise();
}

QLineEdit* ChangeDialog::addLine(const QString& name, const QString& caption, const QString& text,
                                 const QString& placeholder, QBoxLayout* to)
{
    QLineEdit* edit = lineEdit(name, placeholder);
    edit->setText(text);
    addField(to != nullptr ? to : form(), caption, edit);
    connect(edit, &QLineEdit::textChanged, this, &ChangeDialog::revise);
    return edit;
}

void ChangeDialog::revise()
{
    m_firstBasis.clear();
    setReady(false);
    refusal()->clear();
    m_refresher.restart();
}

void ChangeDialog::askAgain(const Error& refusal)
{
    if (refusal.code() != ErrorCode::StalePreview) {
        refuse(refusal);
        m_refresher.refresh();
        return;
    }
    // The new preview says what has happened.
    refuse({refusal.code(), tr("Nothing was changed, because the preview was out of date.").toStdString(),
            tr("Read this one, and confirm again.").toStdString()});
    setReady(false);
    m_refresher.restart();
}

void ChangeDialog::finish(const QString& summary)
{
    emit m_session.done(summary);
    accept();
}

void ChangeDialog::confirm()
{
    beginWork();
    m_send();
}

void ChangeDialog::stopPreviewing()
{
    m_ask = nullptr;
    m_refresher.restart();
}

void ChangeDialog::stopFollowingSite()
{
    m_session.client().disconnect(&m_refresher);
}

} // namespace muster::ui
