#pragma once

#include "platform/files.h"

namespace muster::app {

/// The folder of a training site, for one process at a time. It is marked as such before anything else goes in, and as
/// complete after everything has, so that only our own files are ever deleted and a half-made site is never used.
class TrainingFolder {
public:
    /// Takes a folder that is new, empty or marked. Throws `AlreadyExists`, `SiteInUse` or `File`.
    explicit TrainingFolder(const QString& path);

    QString site() const { return m_path + "/site"; }
    QString radios() const { return m_path + "/radios"; }

    bool isComplete() const;
    void markComplete() const;
    /// Deletes the site and the radios.
    void clear() const;

private:
    QString completionMark() const { return m_path + "/complete"; }

    QString m_path;
    platform::FileLock m_lock;
};

} // namespace muster::app
