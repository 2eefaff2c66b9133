#include "site/services/https/sign_in_page.h"

#include "api/https/http_codec.h"
#include "documents/tokens/openid.h"
#include "model/text.h"
#include "site/rules/upkeep/restore_hold.h"
#include "site/rules/users/redirect_addresses.h"
#include "site/rules/users/start_ups.h"
#include "site/rules/users/user_secrets.h"
#include "site/rules/users/user_sign_ins.h"
#include "site/services/https/token_issuer.h"
#include "transport/url.h"

#include <QRegularExpression>

namespace muster::site {
namespace {

constexpr std::size_t largestSignInRequest = 8192;
/// The whole authentication request as one parameter, since a handset that reads the form without a browser may not
/// undo the escaping of an ampersand.
constexpr const char* carriedRequest = "flow";

transport::HttpResponse htmlPage(int status, const QString& message, const QString& form = {})
{
    const QString html = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<title>Sign in</title>
<style>
body { font: 1.1rem sans-serif; max-width: 22rem; margin: 1rem auto; padding: 0 1rem; overflow-wrap: anywhere }
input, button { font: inherit; width: 100%; box-sizing: border-box; padding: .6rem; margin: .2rem 0 .8rem }
</style>
</head>
<body>
<h1>Sign in</h1>
<p>)" + message.toHtmlEscaped() +
                         "</p>\n" + form + "</body>\n</html>\n";
    return {status,
            {{"Content-Type", "text/html; charset=utf-8"},
             {"Cache-Control", "no-store"},
             {"Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'"},
             {"Referrer-Policy", "no-referrer"}},
            html.toStdString()};
}

transport::HttpResponse errorPage(const Error& error)
{
    const int status = api::httpStatusOf(error.code());
    // What is wrong with the site's storage is no business of somebody who has not signed in.
    return htmlPage(status, status >= 500 ? "The site cannot sign anybody in just now. Try again later."
                                          : QString::fromUtf8(error.what()));
}

transport::Form signInFieldsOf(const transport::HttpRequest& request)
{
    if (request.method != "GET" && request.method != "POST") {
        fail(ErrorCode::WrongCall, "A sign-in takes only GET and POST.");
    }
    if (request.target.size() + request.body.size() > largestSignInRequest) {
        fail(ErrorCode::TooLarge, "The request is too long.");
    }
    transport::Form fields = transport::decodeForm(request.query());
    if (const auto carried = fields.extract(carriedRequest)) {
        fields = transport::decodeForm(asText(fromBase64(carried.mapped())));
    }
    // A password in a URL would end up in logs and histories.
    fields.erase("password");
    if (request.method == "POST") {
        fields.merge(transport::decodeForm(request.body));
    }
    return fields;
}

bool matchesWhole(const QString& text, const char* pattern)
{
    return QRegularExpression(QRegularExpression::anchoredPattern(QString(pattern))).match(text).hasMatch();
}

} // namespace

/// An authentication request, and who has tried to answer it.
struct SignInPage::Attempt {
    transport::Form fields;
    std::string origin;
    /// Null if none is named, or not in the form of an ID. There need be no such user.
    UserId user;

    QString field(const char* name) const
    {
        const auto found = fields.find(name);
        return found != fields.end() ? QString::fromStdString(found->second) : QString();
    }

    std::vector<std::string> scopes() const
    {
        return documents::grantableScopes(documents::splitScopes(field("scope").toStdString()));
    }

    std::optional<documents::TokenRefusal> fault() const
    {
        using Fault = documents::TokenRefusal;
        if (field("response_type") != "code") {
            return Fault{"unsupported_response_type", "Only the response type code is offered."};
        }
        if (!matchesWhole(field("client_id"), "[ -~]{1,200}") || !matchesWhole(field("nonce"), "[ -~]{0,500}")) {
            return Fault{"invalid_request", "The request has no usable client_id, or its nonce is not usable."};
        }
        if (field("code_challenge_method") != "S256" || !matchesWhole(field("code_challenge"), "[\\w-]{43}=?")) {
            return Fault{"invalid_request", "The request needs a code_challenge by the method S256."};
        }
        if (scopes().empty()) {
            return Fault{"invalid_scope", "None of these scopes is offered."};
        }
        if (field("prompt") == "none") {
            return Fault{"login_required", "Each sign-in takes the password."};
        }
        return std::nullopt;
    }

    /// Only for a redirect address that is registered.
    transport::HttpResponse sendBack(transport::Form answer) const
    {
        if (const auto state = fields.find("state"); state != fields.end()) {
            answer.insert(*state);
        }
        const std::string address = field("redirect_uri").toStdString();
        const char joint = address.find('?') == std::string::npos ? '?' : '&';
        return {302, {{"Location", address + joint + transport::encodeForm(answer)}, {"Cache-Control", "no-store"}}};
    }

    transport::HttpResponse form(int status, const QString& message) const
    {
        transport::Form carried = fields;
        carried.erase("user");
        const QByteArray packed = QByteArray::fromStdString(transport::encodeForm(carried))
                                      .toBase64(QByteArray::Base64UrlEncoding | QByteArray::OmitTrailingEquals);
        const std::string action =
            origin + documents::authorisationPath + '?' + carriedRequest + '=' + packed.toStdString();
        return htmlPage(status, message,
                        QString(R"(<form method="post" action="%1">
<label>User ID <input type="text" name="user" autocomplete="username" autocapitalize="none"/></label>
<label>Password <input type="password" name="password" autocomplete="current-password"/></label>
<button type="submit">Sign in</button>
</form>
)")
                            .arg(QString::fromStdString(action).toHtmlEscaped()));
    }
};

void SignInPage::serve(const transport::HttpRequest& request, const transport::HttpResponder& respond)
{
    try {
        requireReleased(m_ledger.state());
        Attempt asked{signInFieldsOf(request), siteUrlIn(m_ledger, request)};
        const auto password = asked.fields.extract("password");
        const auto named = attempt(
            [&] { return UserId::parse(asked.field(password ? "user" : "login_hint"), m_ledger.identities().domain); });
        asked.user = named.ok() ? named.value() : UserId();

        if (!isRegisteredRedirect(m_ledger.state(), asked.field("redirect_uri"))) {
            respond(refuseRedirect(asked));
        } else if (const std::optional<documents::TokenRefusal> fault = asked.fault()) {
            noteRefusal(m_ledger, asked.user, {}, StartUpStep::SignIn,
                        {ErrorCode::WrongCall, fault->description, "Check the handset's settings for sign-in."});
            respond(asked.sendBack({{"error", fault->error}, {"error_description", fault->description}}));
        } else if (password) {
            checkPassword(asked, {"password", asBytes(password.mapped())}, QString::fromStdString(request.peer),
                          respond);
        } else {
            respond(asked.form(200, QString("Give your ID and password for %1.").arg(m_ledger.identities().domain)));
        }
    } catch (const Error& error) {
        respond(errorPage(error));
    }
}

transport::HttpResponse SignInPage::refuseRedirect(const Attempt& asked)
{
    const QString address = asked.field("redirect_uri");
    const Error error(ErrorCode::InvalidValue,
                      QString("The redirect address %1 is not registered.").arg(quoted(address)).toStdString(),
                      "If it is the handset's own, an administrator must register it.");
    noteRefusedRedirect(m_ledger, address);
    // Anybody can send this, so a member's page must not seem to vouch for the address.
    noteRefusal(m_ledger, asked.user, {}, StartUpStep::SignIn,
                {error.code(), "Its redirect address is not registered.",
                 "Read the address off the handset, or ask its maker, and register that one."});
    return errorPage(error);
}

void SignInPage::checkPassword(const Attempt& asked, const api::PrivateFile& password, const QString& peer,
                               const transport::HttpResponder& respond)
{
    const auto conclude = [this, asked, peer, respond](const Outcome<PasswordHash>& matched) {
        const Outcome<transport::HttpResponse> response = attempt(
            [&] { return matched.ok() ? admit(asked, matched.value(), peer) : turnAway(asked, matched.error()); });
        respond(response.ok() ? response.value() : errorPage(response.error()));
    };
    m_passwordChecks.run(
        {asked.user.text(), password, peer, std::bind_front(&SignInPage::storedPassword, this, asked.user), conclude});
}

std::optional<PasswordHash> SignInPage::storedPassword(const UserId& id) const
{
    const User* user = m_ledger.state().user(id);
    return user != nullptr ? passwordOf(m_ledger, *user) : std::nullopt;
}

transport::HttpResponse SignInPage::admit(const Attempt& asked, const PasswordHash& matched, const QString& peer)
{
    const WriteLock writeLock(m_ledger);
    // Another node may have locked the user out, or set a new password, since this one last looked.
    if (storedPassword(asked.user) != matched) {
        return turnAway(asked, {ErrorCode::Unauthenticated, "The password has just been changed."});
    }
    Change change(m_ledger, {asked.user.text(), peer});
    const std::string code =
        beginSignIn(change, {.user = asked.user,
                             .oauthClient = asked.field("client_id"),
                             .scopes = QString::fromStdString(documents::joinScopes(asked.scopes())).split(u' '),
                             .redirectUri = asked.field("redirect_uri"),
                             .codeChallenge = asked.field("code_challenge").remove(u'='),
                             .nonce = asked.field("nonce")});
    const QString& name = change.state().user(asked.user)->name;
    change.describe(name, QString("%1 signs in on a handset.").arg(name));
    change.commit("user.sign-in");
    return asked.sendBack({{"code", code}});
}

// The administrator is told what was wrong. The handset is told the same whether or not there is such a user.
transport::HttpResponse SignInPage::turnAway(const Attempt& asked, const Error& error)
{
    const bool isThrottled = error.code() == ErrorCode::Throttled;
    if (!isThrottled && error.code() != ErrorCode::Unauthenticated) {
        return errorPage(error);
    }
    if (const User* user = m_ledger.state().user(asked.user)) {
        const Error why =
            user->lockedOut ? Error(error.code(), "The user is locked out.", "Reinstate the user, and set a password.")
            : !user->hasPassword ? Error(error.code(), "The user has no password.", "Set one.")
            : isThrottled        ? error
                                 : Error(error.code(), "The password was wrong.", "Type it again, or set a new one.");
        noteRefusal(m_ledger, user->id, {}, StartUpStep::SignIn, why);
    }
    return isThrottled ? asked.form(429, QString::fromUtf8(error.what()))
                       : asked.form(403, "The ID or the password is wrong. Try again, or ask an administrator.");
}

} // namespace muster::site
