#pragma once

#include "ui/widgets/passphrase_field.h"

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

} // namespace muster::ui
