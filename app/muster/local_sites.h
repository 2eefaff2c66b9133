#pragma once

#include "site/site_folder.h"
#include "ui/session/site_opener.h"

namespace muster::app {

/// Opens sites in this process, for the window.
class LocalSites final : public ui::SiteOpener {
public:
    LocalSites(QString trainingFolder, site::SiteEnvironment environment);

    QString operatorName() const override { return m_operatorName; }
    ui::SiteSettings usualSettings() const override;
    void checkNewSite(const QString& folder, const ui::SiteSettings& settings) const override;

    std::shared_ptr<ui::OpenSite> openTraining() const override;
    std::shared_ptr<ui::OpenSite> resetTraining() const override;
    std::shared_ptr<ui::OpenSite> restore(const QString& backup, const QString& folder,
                                          const ui::Passphrase& passphrase, bool asDrill) const override;
    std::shared_ptr<ui::OpenSite> unlock(const QString& folder, const ui::Passphrase& passphrase) const override;
    std::shared_ptr<ui::OpenSite> repair(const QString& folder, const ui::Passphrase& passphrase) const override;
    std::shared_ptr<ui::OpenSite> create(const QString& folder, const ui::SiteSettings& settings,
                                         const ui::Passphrase& passphrase) const override;

private:
    std::shared_ptr<ui::OpenSite> unlockNew(const QString& folder, const ui::Passphrase& passphrase) const;

    QString m_trainingFolder;
    site::SiteEnvironment m_environment;
    QString m_operatorName;
};

} // namespace muster::app
