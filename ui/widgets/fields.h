#pragma once

#include "api/private_file.h"
#include "base/attempt.h"
#include "ui/session/site_opener.h"
#include "ui/session/worker.h"
#include "ui/widgets/form.h"

#include <QLineEdit>

namespace muster::ui {

/// The content of a file whose path somebody has typed or chosen. It blocks, and throws `File`.
Bytes readChosenFile(const QString& path, std::size_t largest);

/// A small file to send to the site. It is read, off the window's thread, whenever the path changes.
class FileField : public PathField {
    Q_OBJECT

public:
    FileField(Worker& worker, const QString& purpose, const QString& fileFilter);

    /// Nothing until one has been read. Throws why it cannot be.
    std::optional<api::PrivateFile> file() const { return m_file ? std::optional(m_file->value()) : std::nullopt; }

signals:
    void changed();

private:
    std::optional<Outcome<api::PrivateFile>> m_file;
};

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
