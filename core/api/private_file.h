#pragma once

#include "base/bytes.h"

#include <QString>

namespace muster::api {

/// A file that the site hands to an operator and that may hold secrets, such as an enrolment file. It wipes itself,
/// and never passes through JSON or a `QString`.
class PrivateFile {
public:
    /// Throws `InvalidValue` if the name is not a plain file name.
    PrivateFile(QString name, ByteView content);
    PrivateFile(const PrivateFile&) = default;
    PrivateFile(PrivateFile&&) noexcept = default;
    PrivateFile& operator=(PrivateFile other) noexcept;
    ~PrivateFile();

    const QString& name() const { return m_name; }
    ByteView reveal() const { return m_content; }

    /// Returns the path. Never overwrites: if `engine1.radio` is there, this becomes `engine1-2.radio`.
    QString saveIn(const QString& folder) const;

private:
    QString m_name;
    Bytes m_content;
};

} // namespace muster::api
