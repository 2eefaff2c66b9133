#pragma once

#include "radio/software_radio.h"

#include <QStringList>

namespace muster::radio {

/// The paths that are files, and the `*.radio` files in those that are folders, each once. Throws `File` for a path
/// that does not exist, and `NotFound` for a folder with no enrolment file.
QStringList enrolmentFilesIn(const QStringList& paths);

/// Many radios, on a thread and a network of their own. Only a few come on line at a time, so that thousands can be
/// switched on at once.
///
/// Any other thread may call it, and each call waits for the fleet's thread. A radio is named by the path of its
/// enrolment file; an MC ID names every radio of that user. An unknown radio throws `NotFound`.
class Fleet {
public:
    /// Called on the fleet's thread, so it must not call the fleet.
    using Observer = std::function<void(const RadioStatus&)>;
    enum class Start { Off, On };

    /// The clock and the random source must outlive the fleet.
    Fleet(const Clock& clock, crypto::Random& random, Observer observer = {});
    ~Fleet();
    Fleet(const Fleet&) = delete;
    Fleet& operator=(const Fleet&) = delete;

    /// Enrolment files, or folders of them. Adds all or none, and throws as `enrolmentFilesIn` and `SoftwareRadio` do.
    void add(const QStringList& paths, Start start = Start::On, Capabilities capabilities = {});

    void switchOn(const QString& path);
    void switchOn(const UserId& user);
    void switchOff(const QString& path);
    void switchOff(const UserId& user);
    void switchAllOn();

    /// These are as in `SoftwareRadio`, for each of the user's radios. None waits for the site.
    void setCapabilities(const UserId& user, Capabilities capabilities);
    void affiliate(const UserId& user, const GroupId& group);
    void beginCall(const UserId& user, const GroupId& group);
    void endCall(const UserId& user);
    /// For every radio that has been added.
    void alwaysAffiliateTo(const QStringList& groups);
    /// From the user's first radio that is on line. Each waits for the site's answer, and throws any failure.
    void alert(const UserId& user, const GroupId& group, bool raise = true);
    void reportArea(const UserId& user, int area);
    void sendInterSd(const UserId& user, const Bytes& payload);

    /// In the order in which they were added.
    std::vector<RadioStatus> status() const;
    qsizetype onlineCount() const;
    RadioState stateOf(const QString& path) const;
    /// Of the user's first radio.
    RadioState stateOf(const UserId& user) const;

private:
    struct Thread;
    std::unique_ptr<Thread> m_thread;
};

} // namespace muster::radio
