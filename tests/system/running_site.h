#pragma once

#include "tests/system/child_process.h"

#include <QJsonArray>
#include <QJsonObject>
#include <QTemporaryDir>

#include <map>
#include <memory>

namespace muster::tests {

/// A site in a temporary folder, on free loopback ports, driven only through the real programs. Whatever should work
/// and does not fails the running test.
///
/// It has engine1 and engine2 in "Fire North", medic4 in "EMS Central", patrol9 in "Police", and all four in the
/// preconfigured group "Mutual Aid". Each has one radio, which is off.
class RunningSite {
public:
    static constexpr const char* passphrase = "correct horse battery";

    explicit RunningSite(const QString& domain = "example.org");

    QString folder() const { return path("site"); }
    /// A path in the temporary folder.
    QString path(const QString& name) const { return m_root.filePath(name); }
    QString radioFile(const QString& user) const { return path("radios/" + user + ".radio"); }

    /// What the programs are given from now on. Empty for none.
    void usePassphrase(const QString& given) { m_passphrase = given; }
    void changePassphraseTo(const QString& later);
    bool isOnHold() const { return !control({"site", "status"})["restored_from"].isNull(); }
    /// By what the two radios have stored.
    bool hears(const QString& listener, const QString& talker, const QString& group) const;

    /// `musterctl --site FOLDER ...`
    Finished tryControl(const QStringList& arguments) const;
    /// The same with `--json`; it must succeed.
    QJsonValue control(const QStringList& arguments) const;
    /// The same with a `--wait` that is long enough.
    QJsonValue controlAndWait(const QStringList& arguments) const;
    /// Each member's state by the user part of its ID, once the connected radios have answered.
    QMap<QString, QString> statesIn(const QString& noun, const QString& name) const;
    /// The lines that `group export-keys` writes.
    QJsonArray exportKeys(const QString& group) const;
    /// The users, groups, regroups and audit rows, for comparing before and after.
    QJsonArray everything() const;

    /// Starts `musterd`, and returns once it serves.
    void serve(Caps caps = {});
    ChildProcess& daemon() { return *m_daemon; }
    Finished stopServing();

    /// Starts a `muster-radio` for each, and returns once the site counts every running radio as online.
    void switchOn(const QStringList& users);
    void switchOff(const QString& user);
    void awaitRadios() const;
    ChildProcess& radioProcess(const QString& user) { return *m_radios.at(user); }
    /// `muster-radio show --json --reveal`
    QJsonValue radio(const QString& user) const;
    /// Whether the text stands anywhere in the files of the user's radio.
    bool radioFilesContain(const QString& user, const QString& text) const;

private:
    QString m_domain;
    QString m_passphrase = passphrase;
    QTemporaryDir m_root;
    std::unique_ptr<ChildProcess> m_daemon;
    std::map<QString, std::unique_ptr<ChildProcess>> m_radios;
};

/// "STATUS body", by curl from the node whose `site status` that is.
QString fetched(const QJsonValue& status, const QString& path, const QStringList& options = {});

/// The first object in `array` whose `field` is `value`, or undefined.
QJsonValue entryWith(const QJsonValue& array, const QString& field, const QJsonValue& value);

} // namespace muster::tests
