#include "api/https/sign_in_client.h"
#include "api/requests/operator_requests.h"
#include "platform/files.h"
#include "site/operators/access/refusal_log.h"
#include "site/operators/requests/requests.h"
#include "site/rules/users/passwords.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"

#include <QDir>
#include <QRegularExpression>

namespace muster::tests {
namespace {

using namespace std::chrono_literals;

constexpr const char* usualPassword = "seven green lanterns";

api::PrivateFile asNewPassword(const char* password)
{
    return {api::newPasswordFile, asBytes(password)};
}

class ControlRoom : public TestSite {
public:
    ControlRoom() : TestSite({}), m_status(ask(api::SiteStatus{})) {}

    void hire(const QString& name, Role role) { ask(api::OperatorAdd{name, role, {asNewPassword(usualPassword)}}); }

    api::SignInClient signIn(const QString& name, const char* password = usualPassword) const
    {
        return {{m_status.url, m_status.caFile, name}, asBytes(password)};
    }

    api::HttpsClient::Target asStranger() const
    {
        return {m_status.url, std::string(asText(platform::readFile(m_status.caFile, 1 << 20)))};
    }

    api::HttpsClient::Target signedInAs(const QString& name) const
    {
        api::HttpsClient::Target target = asStranger();
        const api::Call call{.name = api::OperatorSignIn::routeName,
                             .arguments = {{"name", name}},
                             .files = {{api::passwordFile, asBytes(usualPassword)}}};
        target.token = api::HttpsClient::exchange(target, call, 60s).files.at(0);
        return target;
    }

    QString refusalOfSignIn(const QString& name, const char* password) const
    {
        const auto outcome = attempt([&] { return signIn(name, password).name(); });
        return outcome.ok() ? "none" : outcome.error().what();
    }

    /// "operator | target | detail"
    QStringList refusals()
    {
        QStringList lines;
        for (const api::AuditRow& row : ask(api::AuditList{})) {
            if (row.action == "operator.refused") {
                lines.append(QStringList{row.operatorName, row.target, row.detail}.join(" | "));
            }
        }
        return lines;
    }

private:
    api::SiteStatusView m_status;
};

QString outcomeOfPreview(const api::HttpsClient::Target& caller, const QString& request)
{
    return failureOf([&] { api::HttpsClient::exchange(caller, {.name = request, .preview = true}, 60s); });
}

// Written out apart from the requests' own types, so that a slip in one of those shows.
Role leastRoleFor(const api::Route& route)
{
    const QString name = route.name;
    const auto isAmong = [&name](const char* patterns) {
        return name.contains(QRegularExpression(QString("^(%1)$").arg(patterns)));
    };
    if (name == "operator.password" || (route.effect != api::Effect::Change && name != "operator.list" &&
                                        name != "site.backup-part" && !name.endsWith(".test"))) {
        return Role::Viewer;
    }
    if (isAmong("regroup.*|plan.*|emergency.*|alert.cancel|alarm.dismiss|(group|signalling).check|key.resend|user.lock-"
                "out")) {
        return Role::Dispatcher;
    }
    return isAmong("group.*|user.*|roster.import|signalling.*|partner.(share|unshare|renew)|interworking.release")
               ? Role::KeyOfficer
               : Role::Administrator;
}

} // namespace

class OperatorsTest : public QObject {
    Q_OBJECT

private slots:
    void everyRequestIsRefusedToExactlyThoseWhoLackItsRole()
    {
        ControlRoom site;
        const std::vector<api::Route> routes = site::operatorRoutes();
        QVERIFY(routes.size() > 50);
        for (const Role role : {Role::Viewer, Role::Dispatcher, Role::KeyOfficer, Role::Administrator}) {
            site.hire(nameOf(role), role);
            const api::HttpsClient::Target caller = site.signedInAs(nameOf(role));
            for (const api::Route& route : routes) {
                const QString outcome = outcomeOfPreview(caller, route.name);
                const QString story = QString("%1 by a %2: %3").arg(route.name, nameOf(role), outcome);
                QVERIFY2((outcome == "forbidden") == (role < leastRoleFor(route)), qPrintable(story));
                QVERIFY2(outcome != "unauthenticated" && outcome != "internal", qPrintable(story));
            }
        }
        api::HttpsClient::Target withMadeUpToken = site.asStranger();
        withMadeUpToken.token = api::PrivateFile("token", asBytes(std::string(64, 'a')));
        for (const api::Route& route : routes) {
            QCOMPARE(outcomeOfPreview(site.asStranger(), route.name), "unauthenticated");
            QCOMPARE(outcomeOfPreview(withMadeUpToken, route.name), "unauthenticated");
        }
    }

    void auditLogNamesOperatorAndWorkstationAndWhatWasRefused()
    {
        ControlRoom site;
        site.hire("Dana", Role::KeyOfficer);
        const api::SignInClient dana = site.signIn("dana");
        api::call(*dana.connect(), api::GroupCreate{.name = "Fire"});
        const api::AuditRow made = site.ask(api::AuditList{.limit = 1}).at(0);
        QCOMPARE(made.action, "group.create");
        QCOMPARE(made.operatorName, "Dana");
        QVERIFY2(made.workstation.contains("127.0.0.1"), qPrintable(made.workstation));
        QCOMPARE(site.ask(api::OperatorList{}).at(0).signedInAt, QStringList{made.workstation});

        QVERIFY_FAILS(Forbidden, api::call(*dana.connect(), api::OperatorChange{"Dana", Role::Administrator}));
        QCOMPARE(site.refusals(), QStringList{"Dana | operator.change | operator.change needs the role administrator, "
                                              "and Dana has the role key-officer."});
        QVERIFY(site.ask(api::AuditVerify{}).intact);
    }

    void wrongNameWrongPasswordAndDisabledAccountLookAlikeAndLeaveNoPassword()
    {
        ControlRoom site;
        site.hire("dana", Role::Dispatcher);
        site.hire("eli", Role::Dispatcher);
        site.ask(api::OperatorChange{.name = "eli", .disabled = true});

        const QString refusal = site.refusalOfSignIn("dana", "six green lanterns");
        QVERIFY(refusal.startsWith("The name or the password is wrong"));
        QCOMPARE(site.refusalOfSignIn(usualPassword, "dana"), refusal);
        QCOMPARE(site.refusalOfSignIn("eli", usualPassword), refusal);
        QCOMPARE(site.refusals(), (QStringList{"unknown | operator.sign-in | No sign-in for dana: wrong password.",
                                               "unknown | operator.sign-in | No sign-in for a name that is not known.",
                                               "unknown | operator.sign-in | No sign-in for eli, who is disabled."}));
        for (const QFileInfo& file : QDir(site.folder()).entryInfoList(QDir::Files)) {
            QVERIFY(asText(platform::readFile(file.filePath(), 1 << 26)).find("green lanterns") == std::string::npos);
        }
    }

    void guessingIsThrottledWhetherOrNotTheNameExists()
    {
        ControlRoom site;
        site.hire("dana", Role::Dispatcher);
        for (const char* name : {"dana", "nobody"}) {
            for (int guess = 0; guess < 5; ++guess) {
                QVERIFY_FAILS(Unauthenticated, site.signIn(name, "a wrong guess"));
            }
            QCOMPARE(site.refusalOfSignIn(name, usualPassword),
                     "Too many sign-ins have failed. Try again in 15 seconds.");
        }
        site.clock().advance(15s);
        QCOMPARE(site.signIn("dana").name(), "dana");
    }

    void guessesFromElsewhereDoNotKeepAnOperatorFromTheUsualDesk()
    {
        const Instant now = fromUnixSeconds(1'900'000'000);
        site::Throttle throttle;
        throttle.noteSuccess("dana", "desk");
        for (int guess = 0; guess < 21; ++guess) {
            throttle.noteFailure("Dana", QString("place %1").arg(guess), now);
            throttle.noteFailure(QString("name %1").arg(guess), "desk", now);
        }
        QCOMPARE(throttle.waitFor("dana", "a new place", now), 30s);
        QCOMPARE(throttle.waitFor("eli", "desk", now + 10s), 20s);
        QCOMPARE(throttle.waitFor("dana", "desk", now), 0s);
        QCOMPARE(throttle.waitFor("eli", "a new place", now), 0s);
    }

    void signInEndsWhenIdleAndWhenTheOperatorLeaves()
    {
        ControlRoom site;
        site.hire("dana", Role::Viewer);
        api::SignInClient dana = site.signIn("dana");
        const auto client = dana.connect();
        for (int round = 0; round < 2; ++round) {
            site.clock().advance(14min);
            QCOMPARE(api::call(*client, api::OperatorSelf{}).name, "dana");
        }
        site.clock().advance(15min);
        QVERIFY_FAILS(Unauthenticated, api::call(*client, api::OperatorSelf{}));
        dana.renew(asBytes(usualPassword));
        QCOMPARE(api::call(*dana.connect(), api::OperatorSelf{}).role, Role::Viewer);

        const auto leftBehind = site.signIn("dana").connect();
        QVERIFY_FAILS(Unauthenticated, api::call(*leftBehind, api::OperatorSelf{}));
    }

    void changesToAnAccountReachItsSignInAtOnce()
    {
        ControlRoom site;
        site.hire("dana", Role::KeyOfficer);
        const api::SignInClient dana = site.signIn("dana");
        const auto client = dana.connect();
        site.ask(api::OperatorChange{"dana", Role::Viewer});
        QVERIFY_FAILS(Forbidden, api::call(*client, api::GroupCreate{.name = "Fire"}));

        std::optional<Outcome<api::Revision>> waited;
        client->request(api::SiteChanges{api::call(*client, api::SiteChanges{}).revision}, this,
                        [&waited](const Outcome<api::Revision>& reply) { waited = reply; });
        api::call(*client, api::OperatorSelf{});
        site.ask(api::OperatorChange{.name = "dana", .disabled = true});
        QTRY_VERIFY_WITH_TIMEOUT(waited.has_value(), 20'000);
        QVERIFY_FAILS(Unauthenticated, waited.value().value());

        site.ask(api::OperatorChange{.name = "dana", .disabled = false});
        QVERIFY_FAILS(Unauthenticated, api::call(*dana.connect(), api::OperatorSelf{}));
    }

    void operatorChangesItsPasswordOnlyWithThePresentOne()
    {
        ControlRoom site;
        site.hire("dana", Role::Viewer);
        const api::SignInClient dana = site.signIn("dana");
        const auto change = [client = dana.connect()](const char* present, const char* wanted) {
            api::call(*client, api::OperatorPassword{{{api::passwordFile, asBytes(present)}, asNewPassword(wanted)}});
        };
        QVERIFY_FAILS(Forbidden, change("a wrong guess", "nine red buoys"));
        QVERIFY_FAILS(InvalidValue, change(usualPassword, "böjé"));
        change(usualPassword, "nine red buoys");

        QVERIFY_FAILS(Unauthenticated, api::call(*dana.connect(), api::OperatorSelf{}));
        site.stop();
        site.start();
        QVERIFY_FAILS(Unauthenticated, site.signIn("dana"));
        QCOMPARE(site.signIn("dana", "nine red buoys").name(), "dana");
    }

    void changeThatIsSentAgainActsOnceAndGetsTheSameAnswer()
    {
        ControlRoom site;
        site.hire("dana", Role::KeyOfficer);
        site.ask(api::UserCreate{.id = "engine1"});
        const api::HttpsClient::Target dana = site.signedInAs("dana");
        const api::Call rotate{.name = "group.rotate", .arguments = {{"group", TestSite::everyone}}, .id = "one"};
        const api::Call enrol{.name = "user.enrol", .arguments = {{"users", QJsonArray{"engine1"}}}, .id = "one"};

        const QJsonValue first = api::HttpsClient::exchange(dana, rotate, 60s).json;
        site.stop();
        site.start();

        QCOMPARE(api::HttpsClient::exchange(dana, rotate, 60s).json, first);
        QCOMPARE(site.audited("group.rotate").size(), 1);
        QCOMPARE(api::HttpsClient::exchange(dana, enrol, 60s).files.size(), 1U);
        QVERIFY_FAILS(Conflict, api::HttpsClient::exchange(dana, enrol, 60s));
        QCOMPARE(site.ask(api::SiteStatus{}).radiosEnrolled, 1);
    }

    void changeThatIsAskedForDuringARestartIsMadeOnceTheSiteIsBack()
    {
        ControlRoom site;
        site.hire("dana", Role::KeyOfficer);
        const api::SignInClient dana = site.signIn("dana");
        const auto console = dana.connect();
        site.stop();

        const auto outcome = outcomeOf<api::Report>([&](const auto& done) {
            console->request(api::GroupRotate{TestSite::everyone}, this, done);
            site.start();
        });

        QVERIFY(outcome.value().changed);
        QCOMPARE(site.audited("group.rotate").size(), 1);
    }

    void secondOfTwoOperatorsIsToldWhatTheFirstDid()
    {
        ControlRoom site;
        site.hire("dana", Role::KeyOfficer);
        site.ask(api::UserCreate{.id = "engine1"});
        site.ask(api::GroupCreate{.name = "Fire"});
        const api::SignInClient signIn = site.signIn("dana");
        const auto dana = signIn.connect();
        const api::GroupRotate rotate{"Fire"};
        const QString basis = api::call(*dana, rotate, true).basis;

        site.ask(api::GroupRotate{TestSite::everyone});
        QCOMPARE(api::call(*dana, rotate, true, basis).warnings, QStringList());
        site.ask(api::GroupAdd{"Fire", {"engine1"}});
        const auto stale = attempt([&] { return api::call(*dana, rotate, false, basis); });
        QVERIFY_FAILS(StalePreview, stale.value());
        QVERIFY2(QString(stale.error().what()).contains(QRegularExpression("by tester: .*engine1")),
                 stale.error().what());
        QCOMPARE(site.status("Fire").key->ordinal, 1);
        QVERIFY(api::call(*dana, rotate, false, api::call(*dana, rotate, true).basis).changed);

        const QString beforeRotation = api::call(*dana, api::GroupExportKeys{"Fire"}, true).basis;
        site.ask(rotate);
        QVERIFY_FAILS(StalePreview, api::call(*dana, api::GroupExportKeys{"Fire"}, false, beforeRotation));

        site.ask(api::GroupDelete{"Fire"});
        const auto gone = attempt([&] { return api::call(*dana, rotate); });
        QVERIFY_FAILS(NotFound, gone.value());
        QVERIFY2(QString(gone.error().what()).contains(QRegularExpression("by tester: .*Fire")), gone.error().what());
    }

    void lastAdministratorStays()
    {
        ControlRoom site;
        site.hire("ada", Role::Administrator);
        site.hire("bo", Role::Administrator);
        site.ask(api::OperatorChange{.name = "bo", .disabled = true});
        QVERIFY_FAILS(Conflict, site.ask(api::OperatorRemove{"ada"}));
        QVERIFY_FAILS(Conflict, site.ask(api::OperatorChange{"ada", Role::KeyOfficer}));
        QVERIFY_FAILS(Conflict, site.ask(api::OperatorChange{.name = "ada", .disabled = true}));

        site.ask(api::OperatorChange{.name = "bo", .disabled = false});
        site.ask(api::OperatorRemove{"ADA"});
        QCOMPARE(site.ask(api::OperatorList{}).size(), 1);
        QVERIFY_FAILS(AlreadyExists, site.hire("Bo", Role::Viewer));
        QVERIFY_FAILS(InvalidValue, site.hire("site", Role::Viewer));
        QVERIFY_FAILS(WrongCall, site.ask(api::OperatorAdd{"cy"}));
    }

    void strangersCannotFillTheLogOrDrownOutAnOperator()
    {
        constexpr int most = site::RefusalLog::mostInAnHour;
        ControlRoom site;
        site.hire("dana", Role::Viewer);
        for (int knock = 0; knock < most + 12; ++knock) {
            QCOMPARE(outcomeOfPreview(site.asStranger(), "group.rotate"), "unauthenticated");
        }
        QCOMPARE(outcomeOfPreview(site.signedInAs("dana"), "group.rotate"), "forbidden");
        QCOMPARE(site.refusals().size(), most + 1);
        QVERIFY(site.refusals().last().startsWith("dana | group.rotate"));

        site.clock().advance(1h);
        QVERIFY2(site.refusals().last().startsWith("unknown |  | Refused 12 more requests"),
                 qPrintable(site.refusals().last()));
    }
};

MUSTER_TEST(OperatorsTest)

} // namespace muster::tests

#include "operators_test.moc"
