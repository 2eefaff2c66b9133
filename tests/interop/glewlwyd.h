#pragma once

#include "tests/interop/outside_program.h"

#include <QJsonObject>
#include <QTemporaryDir>

namespace muster::tests {

/// Debian's Glewlwyd as an OpenID Connect issuer on loopback. Its one user has the claim `radio_id`.
class Glewlwyd {
public:
    /// It starts with an RSA key.
    explicit Glewlwyd(const QString& radioId);

    QString issuer() const { return m_base + "/api/oidc"; }
    const QString& authorityPem() const { return m_authorityPem; }
    /// By the password grant, with every scope for MCPTT unless one is given.
    std::string token(const QString& scope = {}) const;
    /// From now on it signs with a new key, and publishes no other. `type` is "rsa" or "ecdsa".
    void rollOver(const QString& type);

private:
    QString call(const QString& path, const QStringList& options = {}) const;
    QJsonObject parametersWithNewKey(const QString& type) const;
    void fillDatabase(const QString& radioId) const;

    QTemporaryDir m_folder;
    quint16 m_port = freeLoopbackPort();
    QString m_base = QString("https://127.0.0.1:%1").arg(m_port);
    QString m_authorityPem;
    std::optional<OutsideProgram> m_server;
};

} // namespace muster::tests
