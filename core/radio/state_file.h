#pragma once

#include "crypto/hash.h"
#include "documents/files/enrolment.h"
#include "radio/keyring.h"
#include "radio/radio_state.h"

#include <functional>

namespace muster::radio {

/// Throws `File`, `Malformed`, `TooLarge` or `NewerFormat`, naming the file.
documents::Enrolment readEnrolmentFile(const QString& path);

/// A radio's state on disk: JSON beside its enrolment file, private to its owner. Anybody may load it at any time; only
/// the holder of the radio's lock may store it.
class StateFile {
public:
    static constexpr int format = 1;

    /// `engine1.radio` keeps its state in `engine1.radio.state`. A symbolic link is followed first.
    static QString pathFor(const QString& enrolmentPath);

    StateFile(const QString& enrolmentPath, std::string clientId);

    /// Empty if there is no file, or if it is that of another enrolment. Throws `File`, `Malformed` or `NewerFormat`.
    RadioState load();
    /// Durable once it returns. It writes nothing if the file has this state already, unless the last write failed.
    /// Throws `File`.
    void store(const RadioState& state);

private:
    QString m_path;
    std::string m_clientId;
    std::optional<crypto::Digest> m_stored;
};

/// What the radio of this enrolment file has stored, whether it runs or not. Throws as the two readers above do.
RadioState readStoredState(const QString& enrolmentPath);

/// A keyring that holds no key that is not on disk.
class StoredKeyring {
public:
    /// Ends any call that was in progress when the radio last ran. Throws as `StateFile::load` does.
    StoredKeyring(const QString& enrolmentPath, const documents::Enrolment& enrolment,
                  crypto::SakkeUse use = crypto::SakkeUse::Often);

    const RadioState& state() const { return m_keyring.state(); }

    /// If it returns, the whole state is durable. What `edit` did before it threw is stored too. Throws `File` if
    /// storing fails: then what the edit wiped is gone from memory, and what it added is forgotten.
    void change(const std::function<void(Keyring&)>& edit);

    /// These three are as in `Keyring`. What the end of a call wipes leaves the disk with the next sweep.
    void alwaysAffiliateTo(const QStringList& groups) { m_keyring.alwaysAffiliateTo(groups); }
    void beginCall(const GroupId& group) { m_keyring.beginCall(group); }
    void endCall();

    /// It reaches the disk with the next change or sweep. What is not a short run of hex digits is ignored.
    void noteEvidence(const std::string& evidence);

    /// Changes over to scheduled keys, wipes what is spent, and makes up for a write that failed. Throws `File`.
    void sweep(Instant now);

private:
    StateFile m_file;
    Keyring m_keyring;
    bool m_fileIsBehind = false;
};

} // namespace muster::radio
