#pragma once

#include "ui/session/passphrase.h"

#include <QLineEdit>

namespace muster::ui {

/// Qt holds what is typed as a string of its own, and zeroes it when the field is destroyed.
class PassphraseField : public QLineEdit {
public:
    explicit PassphraseField(const QString& name)
    {
        setObjectName(name);
        setEchoMode(Password);
    }

    Passphrase passphrase() const
    {
        QByteArray utf8 = text().toUtf8();
        const std::span bytes(reinterpret_cast<std::uint8_t*>(utf8.data()), static_cast<std::size_t>(utf8.size()));
        const Passphrase typed(bytes);
        platform::wipeMemory(bytes);
        return typed;
    }
};

} // namespace muster::ui
