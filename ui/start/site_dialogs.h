#pragma once

#include "ui/dialogs/dialog.h"
#include "ui/session/site_opener.h"
#include "ui/session/worker.h"
#include "ui/widgets/fields.h"

class QCheckBox;

namespace muster::ui {

/// Asks for a site's folder and passphrase, and closes once the site has opened.
class SiteDialog : public Dialog {
    Q_OBJECT

public:
    QString folder() const { return m_folder->path(); }

signals:
    void opened(const std::shared_ptr<muster::ui::OpenSite>& site);
    /// The site's database is not as the site left it.
    void foundAltered();

protected:
    SiteDialog(const Theme& theme, Worker& worker, const Words& words, const QString& folder, QWidget* parent);

    void openWith(const std::function<std::shared_ptr<OpenSite>()>& open);
    /// The dialog is ready once none of these is empty. The first that is takes the focus.
    void require(const QList<QLineEdit*>& fields);

    PathField* folderField() const { return m_folder; }
    PassphraseField* passphraseField() const { return m_passphrase; }

private:
    Worker& m_worker;
    PathField* m_folder;
    PassphraseField* m_passphrase;
};

class UnlockDialog : public SiteDialog {
    Q_OBJECT

public:
    UnlockDialog(const Theme& theme, Worker& worker, const SiteOpener& opener, const QString& folder, QWidget* parent);

    void unlockWith(const Passphrase& passphrase);

protected:
    void confirm() override;

private:
    const SiteOpener& m_opener;
    QCheckBox* m_repair;
};

} // namespace muster::ui
