#include "ui/backups/restore_views.h"

#include "api/requests/backup_requests.h"
#include "ui/theme/wording.h"
#include "ui/widgets/button.h"
#include "ui/widgets/form.h"
#include "ui/widgets/indicators.h"
#include "ui/widgets/label.h"

#include <QRadioButton>

namespace muster::ui {

RestoreDialog::RestoreDialog(const Theme& theme, Worker& worker, const SiteOpener& opener, QWidget* parent)
    : SiteDialog(
          theme, worker,
          {tr("Restore a backup"),
           tr("The site is made again in a folder that is new or empty. It serves no radio until you release it."),
           tr("Restore")},
          {}, parent),
      m_opener(opener),
      m_file(new PathField("backup", tr("Choose a backup"), tr("Muster backups (*.muster-backup);;All files (*)"))),
      m_drill(checkBox("drill", tr("This is a drill")))
{
    addField(form(), tr("Backup file"), m_file);
    addField(form(), tr("The passphrase that the site had then"), passphraseField());
    addOption(form(), m_drill,
              tr("The copy contacts nobody and listens only on this machine. It can never become the real site."));
    form()->addStretch();
    require({folderField()->edit(), m_file->edit(), passphraseField()});
}

void RestoreDialog::confirm()
{
    openWith([&opener = m_opener, file = m_file->path(), folder = folderField()->path(),
              passphrase = passphraseField()->passphrase(),
              asDrill = m_drill->isChecked()] { return opener.restore(file, folder, passphrase, asDrill); });
}

DrillBanner::DrillBanner(const Session& session)
{
    setObjectName("drillBanner");
    auto* text =
        new Label(tr("This is a copy for practice. It contacts nobody, and nothing done here reaches the real site."),
                  Face::Body, Token::Text, Label::Fit::Elide);
    text->setObjectName("drillText");
    QHBoxLayout* layout = row(this, 8, {16, 6, 16, 6});
    layout->addWidget(new MarkView(session.theme(), Mark::Alert, Token::Warning));
    layout->addWidget(new Label(tr("DRILL"), Face::Strong, Token::Warning));
    layout->addWidget(text, 1);
    hide();
    connect(&session, &Session::siteChanged, this, [this, &session] { setVisible(session.site().drill); });
}

HoldBanner::HoldBanner(const Session& session, const Actions& actions)
{
    setObjectName("bannerLine");
    auto* text = new Label({}, Face::Body, Token::OnPrimary, Label::Fit::Elide);
    text->setObjectName("holdText");
    QHBoxLayout* layout = row(this, 8, {16, 6, 16, 6});
    layout->addWidget(new MarkView(session.theme(), Mark::Alert, Token::OnPrimary));
    layout->addWidget(new Label(tr("NO RADIO IS SERVED"), Face::Strong, Token::OnPrimary));
    layout->addWidget(text);
    layout->addWidget(new Button(actions.releaseSite, Button::Kind::Link));
    layout->addStretch();
    hide();
    connect(&session, &Session::siteChanged, this, [this, &session, text] {
        const std::optional<Instant>& backup = session.site().restoredFrom;
        if (backup) {
            text->setText(tr("The site knows its past up to %1 UTC. Enter later lock-outs and removals again, then "
                             "release the site.")
                              .arg(Wording::dateAndTime(*backup)));
        }
        setVisible(backup.has_value());
    });
}

ReleaseDialog::ReleaseDialog(Session& session, Instant backupTaken, QWidget* parent)
    : ChangeDialog(session,
                   {tr("Release the site"),
                    tr("It knows nothing of what happened after %1 UTC. A radio that was lost since then, or a member "
                       "who was removed, would get the new keys.")
                        .arg(Wording::dateAndTime(backupTaken)),
                    tr("Release and replace every key"), Button::Kind::Destructive, tr("Not yet")},
                   parent)
{
    QRadioButton* keep = radioButton("keepRadios", tr("I have entered every later lock-out and removal again"));
    QRadioButton* anew = radioButton("enrolAnew", tr("Enrol everyone anew"));
    addOption(form(), keep, tr("The other radios come back by themselves. One enrolled since then needs a new file."));
    addOption(form(), anew, tr("No radio is served until it has been given a new enrolment file."));
    report()->leaveOutKeys();
    stopFollowingSite();
    for (const QRadioButton* choice : {keep, anew}) {
        connect(choice, &QRadioButton::toggled, this, &ReleaseDialog::revise);
    }
    const auto request = [keep, anew]() -> std::optional<api::SiteRelease> {
        if (!keep->isChecked() && !anew->isChecked()) {
            return std::nullopt;
        }
        return api::SiteRelease{keep->isChecked() ? api::AfterRestore::KeepRadios : api::AfterRestore::EnrolAnew};
    };
    propose<api::SiteRelease>({request, tr("Choose what becomes of the radios.")});
}

} // namespace muster::ui
