#include "site/operators/requests/access_control.h"

#include "api/https/http_codec.h"
#include "api/json.h"
#include "api/requests/operator_requests.h"
#include "api/requests/site_requests.h"
#include "model/text.h"
#include "site/ledger/change.h"
#include "site/ledger/log.h"
#include "site/ledger/secret_names.h"
#include "site/operators/requests/requests.h"
#include "transport/addresses.h"
#include "transport/url.h"

#include <QRegularExpression>

namespace muster::site {
namespace {

// The workstation's name is cleaned, because anybody can send one and it goes into the audit log.
Workstation workstationOf(const transport::HttpRequest& request)
{
    constexpr qsizetype longestHostName = 64;
    static const QRegularExpression notInHostNames("[^A-Za-z0-9._-]");
    return {QString::fromStdString(std::string(request.headers.value(api::workstationHeader)))
                .left(longestHostName)
                .remove(notInHostNames),
            QString::fromStdString(request.peer)};
}

// Empty unless the site has a request of that name, so that a stranger's text stays out of the audit log.
QString knownRequestIn(const transport::HttpRequest& request)
{
    const QString name = QString::fromStdString(request.path().substr(api::routePrefix.size()));
    const auto isIt = [&name](const api::Route& route) { return name == route.name; };
    return std::ranges::any_of(operatorRoutes(), isIt) ? name : QString();
}

// A name that is not known stays out of the log: it may be a password, typed into the wrong field.
QString failedSignInText(const Operator* person, const Error& error)
{
    const QString who = person != nullptr ? person->name : "a name that is not known";
    if (error.code() != ErrorCode::Unauthenticated) {
        return QString("No sign-in for %1. %2").arg(who, QString::fromStdString(error.cause()));
    }
    const char* why = person == nullptr ? "" : person->disabled ? ", who is disabled" : ": wrong password";
    return QString("No sign-in for %1%2.").arg(who, why);
}

} // namespace

AccessControl::AccessControl(Ledger& ledger, Workers& workers)
    : m_ledger(ledger), m_signIns(ledger), m_passwordChecks(ledger, workers), m_refusals(ledger)
{
}

void AccessControl::signIn(const transport::HttpRequest& request, const api::AnswerCallback& done)
{
    constexpr std::size_t largestSignIn = 8192;
    if (request.body.size() > largestSignIn) {
        fail(ErrorCode::TooLarge, "The name or the password is too long.");
    }
    const api::Call call = api::callFrom(request);
    api::OperatorSignIn arguments;
    api::fromJson(call.arguments, arguments);
    const api::PrivateFile* password = api::fileNamed(call.files, api::passwordFile);
    if (password == nullptr || call.preview) {
        fail(ErrorCode::WrongCall, "A sign-in takes a name and the file \"password\", and has no preview.");
    }
    const QString name = checkedName(arguments.name);
    const Workstation workstation = workstationOf(request);
    const auto conclude = [this, name, workstation, done,
                           oldToken = crypto::SecretBytes::adopt(transport::bearerTokenOf(request).value_or(""))](
                              const Outcome<Operator>& person) {
        if (!person.ok() && person.error().code() != ErrorCode::DatabaseAway) {
            m_refusals.recordStranger(workstation, api::OperatorSignIn::routeName,
                                      failedSignInText(m_ledger.state().operatorNamed(name), person.error()));
        }
        done(attempt([&] { return admit(person.value(), workstation, oldToken); }));
    };
    m_ledger.replication().catchUp();
    checkPassword(name, *password, workstation.address, conclude);
}

void AccessControl::checkPassword(const QString& name, const api::PrivateFile& password, const QString& address,
                                  const std::function<void(const Outcome<Operator>&)>& done)
{
    const auto lookUp = [this, name]() -> std::optional<PasswordHash> {
        const Operator* person = m_ledger.state().operatorNamed(name);
        if (person == nullptr || person->disabled) {
            return std::nullopt;
        }
        return PasswordHash(m_ledger.storage().secret(secrets::passwordOf(person->name)));
    };
    m_passwordChecks.run({name, password, address, lookUp, [this, name, done](const Outcome<PasswordHash>& hash) {
                              done(hash.ok() ? Outcome<Operator>(*m_ledger.state().operatorNamed(name)) : hash.error());
                          }});
}

api::Answer AccessControl::admit(const Operator& person, const Workstation& workstation,
                                 const crypto::SecretBytes& oldToken)
{
    const WriteLock writeLock(m_ledger);
    const std::optional<Caller> before = m_signIns.use(asText(oldToken.reveal()));
    const bool goesOn = before && before->name == person.name;
    const crypto::SecretBytes token = goesOn ? oldToken : m_signIns.begin(person, workstation);
    // A full disk must not keep operators from looking at the site. It refuses their changes anyway.
    logFailure("Recording a sign-in", [&] {
        Change change(m_ledger, {person.name, workstation.text()});
        change.describe(person.name,
                        goesOn ? "Gives the password again." : "Signs in as " + nameOf(person.role) + u'.');
        change.commit(api::OperatorSignIn::routeName);
    });
    return {api::toJson(api::Identity{person.name, person.role, workstation.text()}),
            {api::PrivateFile(api::tokenFile, token.reveal())}};
}

Caller AccessControl::identify(const transport::HttpRequest& request)
{
    const auto token = crypto::SecretBytes::adopt(transport::bearerTokenOf(request).value_or(""));
    // Whoever has a backup and its passphrase can work out the folder's token, so it is taken only from this machine.
    if (crypto::equalInConstantTime(token.reveal(), asBytes(m_ledger.storage().siteKey().ownerToken())) &&
        transport::isOwnMachine(request.peer, m_ledger.storage().settings().listenAddress.toStdString())) {
        const std::string name = transport::percentDecode(request.headers.value(api::operatorHeader));
        return {checkedName(name.empty() ? "owner" : QString::fromStdString(name)), Role::Administrator,
                workstationOf(request)};
    }
    if (std::optional<Caller> caller = m_signIns.use(asText(token.reveal()))) {
        return std::move(*caller);
    }
    // The sign-in may have been made, or used, at another node a moment ago.
    m_ledger.replication().catchUp();
    if (std::optional<Caller> caller = m_signIns.use(asText(token.reveal()))) {
        return std::move(*caller);
    }
    // A refusal of these two requests is not recorded: it is how a console learns that its sign-in has ended.
    if (const QString name = knownRequestIn(request);
        token.empty() || (name != api::SiteChanges::route.name && name != api::OperatorSignOut::route.name)) {
        m_refusals.recordStranger(workstationOf(request), name, "Not signed in.");
    }
    throw SignIns::refusal();
}

void AccessControl::requireRight(const Caller& caller, const api::Route& route)
{
    m_refusals.closeHours();
    const Role role = m_signIns.current(caller).role;
    if (role < route.role) {
        const QString cause = QString("%1 needs the role %2, and %3 has the role %4.")
                                  .arg(route.name, nameOf(route.role), caller.name, nameOf(role));
        m_refusals.record(caller, route.name, cause);
        fail(ErrorCode::Forbidden, cause, "Ask an administrator.");
    }
}

} // namespace muster::site
