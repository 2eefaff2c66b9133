#include "site/rules/users/redirect_addresses.h"

#include "documents/tokens/openid.h"
#include "model/text.h"
#include "site/ledger/stored_settings.h"

#include <QRegularExpression>
#include <QUrl>

namespace muster::site {
namespace {

constexpr qsizetype mostRedirectAddresses = 50;
/// Anybody can have an address refused, and must not keep the site writing.
constexpr std::chrono::seconds betweenRefusedRedirects{10};

struct RegisteredRedirects {
    static constexpr const char* settingName = "redirects";

    QStringList addresses;

    void fields(auto& field) { field("addresses", addresses); }
};

struct RefusedRedirect {
    static constexpr const char* settingName = "refused-redirect";

    QString address;
    Instant time;

    void fields(auto& field)
    {
        field("address", address);
        field("time", time);
    }
};

QStringList redirectsOf(const SiteState& state)
{
    return storedSettings<RegisteredRedirects>(state).value_or(RegisteredRedirects()).addresses;
}

bool isUsableRedirect(const QString& address)
{
    static const QRegularExpression form(
        QRegularExpression::anchoredPattern(R"([A-Za-z][A-Za-z0-9+.-]{0,99}:[][A-Za-z0-9._~:/?@!$&'()+,;=%-]{1,400})"));
    const QUrl url(address, QUrl::StrictMode);
    return form.match(address).hasMatch() && url.isValid() &&
           !QStringList{"javascript", "data", "file", "vbscript"}.contains(url.scheme()) &&
           (!url.host().isEmpty() || (url.scheme() != "http" && url.scheme() != "https"));
}

QString withoutLoopbackPort(QString address)
{
    static const QRegularExpression loopback(R"(\A(http://(?:127\.0\.0\.1|\[::1\])):[0-9]{1,5}(?=/|\?|\z))");
    return address.replace(loopback, "\\1");
}

} // namespace

bool isRegisteredRedirect(const SiteState& state, const QString& address)
{
    return std::ranges::count(redirectsOf(state), withoutLoopbackPort(address), withoutLoopbackPort) > 0;
}

void noteRefusedRedirect(Ledger& ledger, const QString& address)
{
    const std::optional<RefusedRedirect> last = storedSettings<RefusedRedirect>(ledger.state());
    if (isUsableRedirect(address) &&
        (!last || std::chrono::abs(ledger.now() - last->time) >= betweenRefusedRedirects)) {
        Change change(ledger);
        storeSettings(change, RefusedRedirect{address, change.now()});
        change.commitSoon();
    }
}

api::RedirectsView listRedirects(const Ledger& ledger, const api::RedirectList& /*request*/)
{
    api::RedirectsView view{QString::fromStdString(ledger.storage().httpsUrl() + documents::issuerPath),
                            redirectsOf(ledger.state())};
    if (const std::optional<RefusedRedirect> last = storedSettings<RefusedRedirect>(ledger.state());
        last && !isRegisteredRedirect(ledger.state(), last->address)) {
        view.refused = last->address;
        view.refusedAt = last->time;
    }
    return view;
}

void addRedirect(Change& change, const api::RedirectAdd& request)
{
    const QString address = request.address.trimmed();
    if (!isUsableRedirect(address)) {
        fail(ErrorCode::InvalidValue, QString("%1 cannot be a redirect address.").arg(quoted(address)),
             "Give the whole URI as the handset sends it, such as com.example.ptt:/signed-in, with no * and no #.");
    }
    if (isRegisteredRedirect(change.state(), address)) {
        change.describe(change.domain(), QString("The redirect address %1 is registered already.").arg(address));
        return;
    }
    const QStringList addresses = redirectsOf(change.state()) << address;
    if (addresses.size() > mostRedirectAddresses) {
        fail(ErrorCode::TooLarge, QString("The site has %1 redirect addresses already.").arg(mostRedirectAddresses),
             "Remove one that no handset uses.");
    }
    storeSettings(change, RegisteredRedirects{addresses});
    change.describe(change.domain(), QString("Handsets may sign in with the redirect address %1.").arg(address));
    if (const QUrl url(address);
        url.scheme().startsWith("http") && !QStringList{"127.0.0.1", "::1", "localhost"}.contains(url.host())) {
        change.warn(QString("Whoever %1 %2 can get the sign-in of a user who follows their link.")
                        .arg(url.scheme() == "https" ? "runs" : "runs or can listen to", url.host()));
    }
}

void removeRedirect(Change& change, const api::RedirectRemove& request)
{
    const QString address = request.address.trimmed();
    QStringList addresses = redirectsOf(change.state());
    if (!addresses.removeOne(address)) {
        fail(ErrorCode::NotFound, QString("%1 is not a registered redirect address.").arg(quoted(address)),
             "Check the list of those that are.");
    }
    storeSettings(change, RegisteredRedirects{addresses});
    change.describe(change.domain(),
                    QString("The redirect address %1 takes no new sign-in. Those that were made go on.").arg(address));
}

} // namespace muster::site
