#include "api/requests/settings_requests.h"
#include "app/common/output.h"
#include "app/common/passphrase.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "platform/files.h"
#include "platform/process.h"
#include "site/site_folder.h"

namespace muster::app {
namespace {

constexpr SecretSource newPassphraseSource{"--new-passphrase-file", "MUSTER_NEW_PASSPHRASE", "passphrase",
                                           "The new passphrase", "New passphrase: "};

void addCertificateFacts(TextTable& facts, const QString& heading, const QString& note,
                         const api::CertificateView& view)
{
    facts.add({heading, note});
    if (!view.hosts.isEmpty()) {
        facts.add({"  For", view.hosts.join(", ")});
    }
    facts.add({"  Expires", isoTime(view.expires)});
    facts.add({"  SHA-256", view.fingerprint});
}

void printSettings(const api::SettingsView& settings)
{
    TextTable facts;
    facts.add({"Listening address", settings.listenAddress});
    facts.add({"Host name for radios", settings.host});
    facts.add({"SIP port", QString::number(settings.sipPort)});
    facts.add({"HTTPS port", QString::number(settings.httpsPort)});
    if (const auto& supplied = settings.suppliedCertificate) {
        addCertificateFacts(facts, "Supplied certificate", "issued by " + supplied->issuer, *supplied);
    }
    if (settings.ownCertificate) {
        addCertificateFacts(facts, "Own certificate", "renewed before it expires", *settings.ownCertificate);
    } else {
        facts.add({"Own certificate", "made when the site is served"});
    }
    addCertificateFacts(facts, "Own authority", settings.authority.subject, settings.authority);
    facts.print();
    if (!settings.certificateWarning.isEmpty()) {
        printMessage("Warning: " + settings.certificateWarning);
    }
}

ExitStatus showSettings(const Arguments& arguments)
{
    return printReply(arguments, SiteLink(arguments).call(api::SiteSettingsRequest{}), printSettings);
}

ExitStatus changeAddress(const Arguments& arguments)
{
    constexpr int highestPort = std::numeric_limits<quint16>::max();
    const api::SiteAddress request{arguments.valueIfGiven("--listen"), arguments.valueIfGiven("--host"),
                                   arguments.integer("--sip-port", 1, highestPort),
                                   arguments.integer("--https-port", 1, highestPort)};
    if (!request.listenAddress && !request.host && !request.sipPort && !request.httpsPort) {
        fail(ErrorCode::WrongCall, "Nothing was given to change.",
             "Give --listen, --host or a port. `site settings` shows them.");
    }
    return ChangeCommand(arguments).make(request);
}

ExitStatus changeCertificate(const Arguments& arguments)
{
    const bool own = arguments.has("--own");
    if (arguments.has("--chain") == own || arguments.has("--key") == own) {
        fail(ErrorCode::WrongCall, "The certificate is either the site's own, or a chain with its key.",
             "Give --own, or both --chain and --key.");
    }
    const auto read = [&](const char* name) {
        return platform::readFile(arguments.value(name), api::SiteCertificate::largestFile);
    };
    const api::SiteCertificate request =
        own ? api::SiteCertificate{.own = true} : api::SiteCertificate::supplying(read("--chain"), read("--key"));
    return ChangeCommand(arguments).make(request);
}

/// For a request that has the passphrase in it. A link to a folder would ask for that a second time.
ExitStatus sendWithPassphrase(const Arguments& arguments, const crypto::SecretBytes& passphrase, const auto& request)
{
    const SystemClock clock;
    crypto::SystemRandom random;
    const api::Report report =
        arguments.has("--site")
            ? api::call(*site::reachSite(siteFolderOf(arguments), passphrase, platform::accountName(), {clock, random}),
                        request)
            : SiteLink(arguments).call(request);
    return printReply(arguments, report, [](const api::Report& shown) { printReport(shown); });
}

ExitStatus changePassphrase(const Arguments& arguments)
{
    const crypto::SecretBytes from = readPassphrase(arguments);
    const crypto::SecretBytes to = readSecret(arguments, newPassphraseSource, Ask::Twice);
    return sendWithPassphrase(arguments, from, api::SitePassphrase::changing(from.reveal(), to.reveal()));
}

ExitStatus setToken(const Arguments& arguments)
{
    const std::string uri = arguments.value("URI").toStdString();
    if (uri.empty() != arguments.has("--remove")) {
        fail(ErrorCode::WrongCall, "A token is either named or removed.", "Give a PKCS#11 URI, or --remove.");
    }
    const crypto::SecretBytes passphrase = readPassphrase(arguments);
    return sendWithPassphrase(arguments, passphrase, api::SiteToken::naming(asBytes(uri), passphrase.reveal()));
}

ExitStatus repairSite(const Arguments& arguments)
{
    const QString folder = siteFolderOf(arguments);
    const SystemClock clock;
    crypto::SystemRandom random;
    const api::Report report =
        site::repairSite(folder, readPassphrase(arguments), arguments.has("--dry-run"), {clock, random});
    return printReply(arguments, report, [](const api::Report& shown) { printReport(shown); });
}

} // namespace

std::vector<Command> settingsCommands()
{
    return {
        {"settings",
         "Show the site's address and its TLS certificates",
         {},
         {"musterctl --site county site settings"},
         showSettings},
        {"address",
         "Change where the site listens, or how radios reach it; a served site moves at once",
         {option("--listen", "ADDRESS", "One of this machine's IP addresses, or 0.0.0.0 for all"),
          option("--host", "NAME", "The host name or IP address for new enrolment files"),
          option("--sip-port", "N", "For SIP on TLS"), option("--https-port", "N", "For HTTPS"), dryRunFlag()},
         {"musterctl --site county site address --listen 0.0.0.0 --host muster.example.org --dry-run"},
         changeAddress},
        {"certificate",
         "Supply a TLS certificate, or go back to the site's own",
         {option("--chain", "FILE", "PEM: the server's certificate, and then its issuers'"),
          option("--key", "FILE", "PEM: its private key, without a passphrase"),
          flag("--own", "Use the site's own again, and erase the supplied key"), dryRunFlag()},
         {"musterctl --site county site certificate --chain fullchain.pem --key key.pem",
          "musterctl --site county site certificate --own"},
         changeCertificate},
        {"passphrase",
         "Change the site's passphrase and replace the site key, also while it is served",
         {option(newPassphraseSource.option, "FILE", "Holds the new one; otherwise MUSTER_NEW_PASSPHRASE or a prompt")},
         {"musterctl --site county site passphrase",
          "musterctl --site county --passphrase-file old.txt site passphrase --new-passphrase-file new.txt"},
         changePassphrase},
        {"token",
         "Let a PKCS#11 token unlock the site too, so that it starts with no passphrase",
         {argument("URI", "Names the token, and gives its PIN by pin-source or pin-value").optional(),
          flag("--remove", "Let no token unlock it")},
         {"musterctl --site county site token 'pkcs11:token=muster?pin-source=/var/lib/muster/pin'"},
         setToken},
        {"clock",
         "Say that this machine's clock is right, when the site doubts it",
         {dryRunFlag()},
         {"musterctl --site county site clock"},
         [](const Arguments& arguments) { return ChangeCommand(arguments).make(api::SiteClock{}); }},
        {"repair",
         "Open a site whose database somebody else has changed: drop what they wrote, and go on hold",
         {dryRunFlag()},
         {"musterctl --site county site repair --dry-run"},
         repairSite},
    };
}

} // namespace muster::app
