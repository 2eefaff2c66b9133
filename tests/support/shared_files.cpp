#include "tests/support/shared_files.h"

#include <QDir>

namespace muster::tests {

QString sharedFile(const QString& relativePath)
{
    return QDir(MUSTER_SHARED_DIR).filePath(relativePath);
}

bool haveSharedFiles()
{
    return QDir(MUSTER_SHARED_DIR).exists();
}

} // namespace muster::tests
