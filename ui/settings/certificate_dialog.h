#pragma once

#include "api/requests/settings_requests.h"
#include "ui/dialogs/change_dialog.h"

namespace muster::ui {

/// Reads a chain and its key, and supplies them once the site has found them sound.
class CertificateDialog : public ChangeDialog {
    Q_OBJECT

public:
    CertificateDialog(Session& session, QWidget* parent);

private:
    void read();

    PathField* m_chain;
    PathField* m_key;
    QTimer m_typing;
    std::optional<api::SiteCertificate> m_request;
};

} // namespace muster::ui
