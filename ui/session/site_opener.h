#pragma once

#include "api/client/client.h"
#include "base/bytes.h"
#include "platform/process.h"

namespace muster::ui {

class TrainingRadios;

/// A passphrase on its way to the site, in UTF-8. It wipes itself.
class Passphrase {
public:
    explicit Passphrase(ByteView bytes) : m_bytes(copyOf(bytes)) {}
    Passphrase(const Passphrase&) = default;
    Passphrase& operator=(const Passphrase&) = delete;
    ~Passphrase() { platform::wipeMemory(m_bytes); }

    ByteView reveal() const { return m_bytes; }

private:
    Bytes m_bytes;
};

/// A site that stays open, and serves its radios, until this is destroyed.
class OpenSite {
public:
    virtual ~OpenSite() = default;
    /// A client for the calling thread. It must not outlive this.
    virtual std::unique_ptr<api::Client> connect(const QString& operatorName) const = 0;
    /// Blocks, and throws `WrongPassphrase`. The training site takes any.
    virtual void checkPassphrase(const Passphrase& passphrase) const = 0;
    /// Null on any site but the training site.
    virtual TrainingRadios* trainingRadios() { return nullptr; }
    /// False if another process serves it, and goes on doing so when this is destroyed.
    virtual bool isServedHere() const { return true; }
    /// The operator who signed in, whose password `checkPassphrase` then takes, to sign in anew. Empty if the site's
    /// passphrase opened it.
    virtual QString operatorName() const { return {}; }
};

struct SiteSettings {
    QString domain;
    /// 0 picks a free port.
    quint16 sipPort = 0;
    quint16 httpsPort = 0;
    QString listenAddress = "127.0.0.1";
    /// The name or address by which radios reach the site.
    QString host = "127.0.0.1";
};

/// The ways into a site, which the program hands to the window.
class SiteOpener {
public:
    virtual ~SiteOpener() = default;

    virtual QString operatorName() const = 0;
    /// What to propose for a new site.
    virtual SiteSettings usualSettings() const = 0;
    /// Throws what making and serving such a site would, and makes nothing. It blocks.
    virtual void checkNewSite(const QString& folder, const SiteSettings& settings) const = 0;

    /// These block and throw, and are called off the window's thread.
    virtual std::shared_ptr<OpenSite> openTraining() const = 0;
    /// Deletes the training site, which must be closed, and opens a new one.
    virtual std::shared_ptr<OpenSite> resetTraining() const = 0;
    virtual std::shared_ptr<OpenSite> restore(const QString& backup, const QString& folder,
                                              const Passphrase& passphrase, bool asDrill) const = 0;
    virtual std::shared_ptr<OpenSite> unlock(const QString& folder, const Passphrase& passphrase) const = 0;
    /// Unlocks a site whose database somebody else has changed, without what they wrote, and on hold.
    virtual std::shared_ptr<OpenSite> repair(const QString& folder, const Passphrase& passphrase) const = 0;
    virtual std::shared_ptr<OpenSite> create(const QString& folder, const SiteSettings& settings,
                                             const Passphrase& passphrase) const = 0;
};

} // namespace muster::ui
