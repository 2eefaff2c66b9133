#pragma once

#include "ui/dialogs/dialog.h"
#include "ui/session/session.h"
#include "ui/widgets/fields.h"

#include <optional>

namespace muster::ui {

class Notice;

/// Asks for a new passphrase, twice.
class NewPassphraseFields : public QWidget {
    Q_OBJECT

public:
    explicit NewPassphraseFields(const QString& caption);

    bool isComplete() const;
    /// If the two differ, it says so in `refusal`, starts again and gives nothing.
    std::optional<Passphrase> take(Notice& refusal);

signals:
    void changed();

private:
    PassphraseField* m_first;
    PassphraseField* m_again;
};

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

/// Lets a PKCS#11 token unlock the site, or takes that from every token.
class TokenDialog : public Dialog {
    Q_OBJECT

public:
    TokenDialog(Session& session, QWidget* parent);

protected:
    void confirm() override;

private:
    Session& m_session;
    QLineEdit* m_uri;
    PassphraseField* m_passphrase;
};

} // namespace muster::ui
