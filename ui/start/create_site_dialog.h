#pragma once

#include "ui/dialogs/dialog.h"
#include "ui/session/worker.h"
#include "ui/settings/address_fields.h"
#include "ui/settings/passphrase_dialog.h"
#include "ui/widgets/indicators.h"
#include "ui/widgets/label.h"

class QStackedWidget;

namespace muster::ui {

enum class SetupStep { Domain, Network, Passphrase, Roster, Everyone, Enrolment };

/// The steps of creating a site, and which of them is at hand.
class StepTrail : public QWidget {
    Q_OBJECT

public:
    StepTrail(const Theme& theme, SetupStep current, const QList<SetupStep>& skipped = {});

    void turnTo(SetupStep current);

private:
    QList<SetupStep> m_skipped;
    QList<std::pair<MarkView*, Label*>> m_steps;
};

/// The steps before there is a site: domain, network and passphrase. Nothing is written until the last is confirmed.
class CreateSiteDialog : public Dialog {
    Q_OBJECT

public:
    /// Without a folder it proposes one, named for the domain, among the user's data.
    CreateSiteDialog(const Theme& theme, Worker& worker, const SiteOpener& opener, const QString& folder,
                     QWidget* parent);

signals:
    void created(const std::shared_ptr<muster::ui::OpenSite>& site, const QString& folder);

protected:
    void confirm() override;

private:
    QVBoxLayout* addPage();
    SetupStep step() const;
    void turnTo(SetupStep step);
    void review();
    void proposeFolder();
    SiteSettings settings() const;
    void checkAndGoOn(const SiteSettings& settings, SetupStep next);
    void createSite();

    Worker& m_worker;
    const SiteOpener& m_opener;
    StepTrail* m_trail;
    QStackedWidget* m_pages;
    Button* m_back;
    QLineEdit* m_domain;
    PathField* m_folder;
    AddressFields* m_address;
    NewPassphraseFields* m_passphrase;
    /// The folder follows the domain until the user chooses another.
    QString m_proposedFolder;
};

} // namespace muster::ui
