#pragma once

#include "radio/keyring.h"
#include "radio/state_file.h"

#include <functional>

namespace muster::radio {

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

    /// Changes over to scheduled keys, wipes what is spent, and makes up for a write that failed. Throws `File`.
    void sweep(Instant now);

private:
    StateFile m_file;
    Keyring m_keyring;
    bool m_fileIsBehind = false;
};

} // namespace muster::radio
