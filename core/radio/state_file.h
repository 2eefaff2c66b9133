#pragma once

#include "crypto/hash.h"
#include "documents/files/enrolment.h"
#include "radio/radio_state.h"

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

} // namespace muster::radio
