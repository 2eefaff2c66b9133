#pragma once

#include <QHashFunctions>
#include <QString>

#include <compare>
#include <string>

namespace muster {

/// The stored form of an MC ID: NFKC, with scheme and host in lower case. Text without a scheme takes `sip:`, and
/// text without a host takes `domain`. Throws `InvalidValue`.
QString normalisedMcId(const QString& text, const QString& domain);

/// The URI of a user or group. It is hashed as stored, so it is normalised once, where it enters.
template <typename Tag>
class McId {
public:
    McId() = default;
    /// From a person or a peer.
    static McId parse(const QString& text, const QString& domain = {}) { return McId(normalisedMcId(text, domain)); }
    /// From our own storage, where it is already normalised.
    static McId stored(QString uri) { return McId(std::move(uri)); }

    const QString& text() const { return m_uri; }
    std::string utf8() const { return m_uri.toStdString(); }
    /// What stands between the scheme and the `@`.
    QString userPart() const { return m_uri.section(u':', 1).section(u'@', 0, 0); }
    QString host() const { return m_uri.section(u'@', 1); }
    bool isNull() const { return m_uri.isEmpty(); }

    bool operator==(const McId& other) const { return m_uri == other.m_uri; }
    bool operator<(const McId& other) const { return m_uri < other.m_uri; }
    friend size_t qHash(const McId& id, size_t seed = 0) { return qHash(id.m_uri, seed); }

private:
    explicit McId(QString uri) : m_uri(std::move(uri)) {}

    QString m_uri;
};

using UserId = McId<struct UserTag>;
/// Regroups have group IDs too.
using GroupId = McId<struct GroupTag>;

/// The site's own number for a record. It counts from 1 and is never used again.
template <typename Tag>
struct Serial {
    qint64 value = 0;

    auto operator<=>(const Serial&) const = default;
    friend size_t qHash(Serial serial, size_t seed = 0) { return qHash(serial.value, seed); }
};

using RadioNumber = Serial<struct RadioTag>;
using KeyNumber = Serial<struct KeyNumberTag>;

} // namespace muster
