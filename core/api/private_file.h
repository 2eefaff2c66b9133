#pragma once

#include "base/bytes.h"

#include <QString>

#include <memory>

namespace muster::api {

/// A file that the site hands to an operator and that may hold secrets, such as an enrolment file. Copies share the
/// content, which is wiped after the last, and never passes through JSON or a `QString`.
class PrivateFile {
public:
    /// Throws `InvalidValue` if the name is not a plain file name.
    PrivateFile(QString name, ByteView content) : PrivateFile(std::move(name), copyOf(content)) {}
    PrivateFile(QString name, Bytes&& content);

    const QString& name() const { return m_name; }
    ByteView reveal() const { return *m_content; }

    /// Returns the path. Never overwrites: if `engine1.radio` is there, this becomes `engine1-2.radio`.
    QString saveIn(const QString& folder) const;

private:
    QString m_name;
    std::shared_ptr<const Bytes> m_content;
};

} // namespace muster::api
