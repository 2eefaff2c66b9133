#pragma once

#include "ui/dialogs/dialog.h"
#include "ui/session/session.h"
#include "ui/settings/new_passphrase_fields.h"

namespace muster::ui {

class PassphraseDialog : public Dialog {
    Q_OBJECT

public:
    PassphraseDialog(Session& session, QWidget* parent);

protected:
    void confirm() override;

private:
    Session& m_session;
    PassphraseField* m_old;
    NewPassphraseFields* m_new;
};

} // namespace muster::ui
