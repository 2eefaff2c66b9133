#include "api/private_file.h"

#include "model/text.h"
#include "platform/files.h"
#include "platform/process.h"

#include <QDir>
#include <QFileInfo>

namespace muster::api {

PrivateFile::PrivateFile(QString name, Bytes&& content)
    : m_name(std::move(name)), m_content(new Bytes(std::move(content)), [](Bytes* octets) {
          platform::wipeMemory(*octets);
          delete octets;
      })
{
    if (m_name.isEmpty() || m_name.startsWith(u'.') || m_name.contains(u'/') || m_name.contains(u'\\')) {
        fail(ErrorCode::InvalidValue, quoted(m_name) + " is not a plain file name.");
    }
}

QString PrivateFile::saveIn(const QString& folder) const
{
    const QFileInfo parts(m_name);
    for (int copy = 1;; ++copy) {
        QString path = QDir(folder).filePath(
            copy == 1 ? m_name : parts.completeBaseName() + u'-' + QString::number(copy) + u'.' + parts.suffix());
        if (platform::createPrivateFile(path, *m_content)) {
            return path;
        }
    }
}

} // namespace muster::api
