#include "tests/system/running_site.h"

#include "store/site_file.h"
#include "tests/support/low_costs.h"

#include <QDir>
#include <QJsonDocument>
#include <QTest>

namespace muster::tests {
namespace {

QJsonValue resultOf(const Finished& run, const QStringList& arguments)
{
    QJsonValue json = run.json();
    if (run.status != 0 || json.isUndefined()) {
        const QString failure = QString("`%1` gave status %2: %3%4")
                                    .arg(arguments.join(u' '), QString::number(run.status), run.err, run.out);
        QTest::qFail(qPrintable(failure), __FILE__, __LINE__);
    }
    return json;
}

void lowerScryptCosts(const store::SitePaths& paths)
{
    const crypto::SecretBytes secret(asBytes(RunningSite::passphrase));
    crypto::SystemRandom random;
    store::SiteFile file = store::readSiteFile(paths);
    file.key = store::SiteKey::unwrap(file.key, secret).wrap(secret, lowScryptCosts, random);
    store::writeSiteFile(paths, file);
}

} // namespace

RunningSite::RunningSite(const QString& domain) : m_domain(domain)
{
    control(QStringList{"site", "init", "--domain", domain} + claimedPortFlags());
    lowerScryptCosts(store::SitePaths(folder()));
    control({"group", "create", "Mutual Aid", "--preconfigured"});
    control({"import", writeTestFile(path("roster.csv"), "id,name,groups\n"
                                                         "engine1,Engine 1,Fire North;Mutual Aid\n"
                                                         "engine2,Engine 2,Fire North;Mutual Aid\n"
                                                         "medic4,Medic 4,EMS Central;Mutual Aid\n"
                                                         "patrol9,Patrol 9,Police;Mutual Aid\n")});
    control({"user", "enrol", "--all", "--out", path("radios")});
}

void RunningSite::changePassphraseTo(const QString& later)
{
    control({"site", "passphrase", "--new-passphrase-file", writeTestFile(path("new-passphrase"), later.toUtf8())});
    m_passphrase = later;
}

bool RunningSite::hears(const QString& listener, const QString& talker, const QString& group) const
{
    const Finished talk = runToEnd("muster-radio", {"talk", radioFile(talker), group, "mayday"});
    QTest::qVerify(talk.status == 0, "the radio talks", qPrintable(talk.err), __FILE__, __LINE__);
    return runToEnd("muster-radio", {"listen", radioFile(listener), talk.out}).out.contains("mayday");
}

Finished RunningSite::tryControl(const QStringList& arguments) const
{
    return runToEnd("musterctl", QStringList{"--site", folder()} + arguments, m_passphrase);
}

QJsonValue RunningSite::control(const QStringList& arguments) const
{
    return resultOf(tryControl(QStringList("--json") + arguments), arguments);
}

QJsonValue RunningSite::controlAndWait(const QStringList& arguments) const
{
    return control(arguments + QStringList{"--wait", QString::number(processPatienceMs / 1000)});
}

QMap<QString, QString> RunningSite::statesIn(const QString& noun, const QString& name) const
{
    QMap<QString, QString> states;
    const QJsonArray members = controlAndWait({noun, "status", name})["members"].toArray();
    for (const QJsonValue member : members) {
        states.insert(member["id"].toString().section(u':', 1).section(u'@', 0, 0), member["state"].toString());
    }
    return states;
}

QJsonArray RunningSite::exportKeys(const QString& group) const
{
    QFile file(path("keys.jsonl"));
    control({"group", "export-keys", group, "--out", file.fileName()});
    QJsonArray lines;
    for (file.open(QFile::ReadOnly); !file.atEnd();) {
        lines.append(QJsonDocument::fromJson(file.readLine()).object());
    }
    return lines;
}

QJsonArray RunningSite::everything() const
{
    return {control({"user", "list"}), control({"group", "list"}), control({"regroup", "list"}),
            control({"audit", "list"})};
}

void RunningSite::serve(Caps caps)
{
    m_daemon = std::make_unique<ChildProcess>("musterd", QStringList{"--site", folder()}, m_passphrase, caps);
    const QString message = m_daemon->awaitMessage();
    QVERIFY2(message.startsWith("Serving " + m_domain), qPrintable(message));
}

Finished RunningSite::stopServing()
{
    return std::exchange(m_daemon, nullptr)->stop();
}

void RunningSite::switchOn(const QStringList& users)
{
    for (const QString& user : users) {
        m_radios[user] = std::make_unique<ChildProcess>("muster-radio", QStringList{"run", radioFile(user)});
    }
    awaitRadios();
}

void RunningSite::switchOff(const QString& user)
{
    QCOMPARE(m_radios.extract(user).mapped()->stop().status, 0);
    awaitRadios();
}

void RunningSite::awaitRadios() const
{
    const auto allCounted = [this] {
        return QTest::currentTestFailed() ||
               control({"site", "status"})["radios_online"].toInt() == static_cast<int>(m_radios.size());
    };
    QVERIFY(QTest::qWaitFor(allCounted, processPatienceMs));
}

QJsonValue RunningSite::radio(const QString& user) const
{
    const QStringList arguments{"show", radioFile(user), "--json", "--reveal"};
    return resultOf(runToEnd("muster-radio", arguments), arguments);
}

bool RunningSite::radioFilesContain(const QString& user, const QString& text) const
{
    const QFileInfoList files = QDir(path("radios")).entryInfoList({user + ".radio*"}, QDir::Files);
    return std::ranges::any_of(files, [&](const QFileInfo& entry) {
        QFile file(entry.filePath());
        return file.open(QFile::ReadOnly) && file.readAll().contains(text.toUtf8());
    });
}

QString fetched(const QJsonValue& status, const QString& path, const QStringList& options)
{
    QProcess curl;
    curl.start("curl", QStringList{"--silent", "--noproxy", "*", "--write-out", "%{http_code}", "--cacert",
                                   status["ca_file"].toString(), status["url"].toString() + path} +
                           options);
    curl.waitForFinished(processPatienceMs);
    const QString out = curl.readAllStandardOutput();
    return (out.right(3) + u' ' + out.chopped(3)).trimmed();
}

QJsonValue entryWith(const QJsonValue& array, const QString& field, const QJsonValue& value)
{
    const QJsonArray entries = array.toArray();
    for (QJsonValue entry : entries) {
        if (std::as_const(entry)[field] == value) {
            return entry;
        }
    }
    return QJsonValue::Undefined;
}

} // namespace muster::tests
