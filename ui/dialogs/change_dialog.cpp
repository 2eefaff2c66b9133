#include "ui/dialogs/change_dialog.h"

#include "ui/widgets/form.h"

#include <QComboBox>

namespace muster::ui {

ReportView::ReportView(const Theme& theme)
    : m_card(card()),
      m_caption(new Label({}, Face::Small, Token::Muted)),
      m_summary(new Label({}, Face::Medium, Token::Text, Label::Fit::Wrap)),
      m_keys(new Label({}, Face::Small, Token::Muted, Label::Fit::Wrap)),
      m_warnings(new Notice(theme, "warnings"))
{
    m_summary->setObjectName("summary");
    m_keys->setObjectName("keyChanges");
    QVBoxLayout* inside = column(m_card, 5, {14, 11, 14, 12});
    inside->addWidget(m_caption);
    inside->addWidget(m_summary);
    inside->addWidget(m_keys);
    QVBoxLayout* layout = column(this, 8);
    layout->addWidget(m_card);
    layout->addWidget(m_warnings);
    showHint(tr("Asking the site…"));
}

void ReportView::showReport(const api::Report& report)
{
    constexpr qsizetype mostLines = 8;
    QStringList lines;
    for (const api::KeyChange& key : report.keys.mid(0, mostLines)) {
        lines.append(lineOf(key));
    }
    if (report.keys.size() > mostLines) {
        lines.append(tr("And %n more key(s)", nullptr, static_cast<int>(report.keys.size() - mostLines)));
    }
    m_card->show();
    m_caption->setText(report.dryRun ? tr("What will happen") : tr("What was done"));
    setTone(m_summary, Token::Text);
    m_summary->setText(report.summary);
    m_keys->setText(lines.join(u'\n'));
    m_keys->setVisible(m_listsKeys && !lines.isEmpty());
    m_warnings->say(Token::Warning, report.warnings.join(u'\n'));
}

void ReportView::showProblem(const Error& error)
{
    m_card->hide();
    m_warnings->refuse(error);
}

void ReportView::showHint(const QString& hint)
{
    showReport({.summary = hint, .dryRun = true});
    setTone(m_summary, Token::Muted);
}

QString ReportView::lineOf(const api::KeyChange& key)
{
    if (key.state == KeyState::Revoked) {
        return tr("%1: radios are told to drop key %2").arg(key.group.name, key.keyId);
    }
    switch (key.kind) {
    case KeyKind::Musik:
    case KeyKind::Csk:
    case KeyKind::Gmk: return tr("%1: a new key for %n member(s)", nullptr, key.memberCount).arg(key.group.name);
    case KeyKind::Floor: return tr("%1: a new floor key for those who may talk").arg(key.group.name);
    case KeyKind::Seed: return tr("%1: a new seed for %n member(s)", nullptr, key.memberCount).arg(key.group.name);
    case KeyKind::Inherited: break;
    }
    return tr("%1: the preconfigured group's key for %n member(s)", nullptr, key.memberCount).arg(key.group.name);
}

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
    // The new preview shows what has changed on the site, so this message need not.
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

std::function<Dialect()> addDialectField(ChangeDialog* dialog, Dialect dialect)
{
    QComboBox* box = comboBox("dialect");
    box->addItems({ChangeDialog::tr("Standard"), ChangeDialog::tr("Streamwide"), ChangeDialog::tr("OpenMCX"),
                   ChangeDialog::tr("Softil"), ChangeDialog::tr("Alea")});
    box->setCurrentIndex(static_cast<int>(dialect));
    addField(dialog->form(), ChangeDialog::tr("Dialect in which keys are sent"), box);
    QObject::connect(box, &QComboBox::currentIndexChanged, dialog, &ChangeDialog::revise);
    return [box] { return static_cast<Dialect>(box->currentIndex()); };
}

} // namespace muster::ui
