#include "api/requests/identity_provider_requests.h"
#include "app/common/text_table.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/connection_test.h"

namespace muster::app {
namespace {

void printIdentityProvider(const api::IdentityProviderView& view)
{
    if (!view.settings) {
        printLine("The site accepts only its own tokens.");
        return;
    }
    TextTable facts;
    facts.add({"Issuer", view.settings->issuer});
    facts.add({"Claim for the MC ID", view.settings->claim});
    facts.add({"Audience", view.settings->audience.isEmpty() ? "any" : view.settings->audience});
    const auto orElse = [](const QString& url, const QString& other) { return url.isEmpty() ? other : url; };
    facts.add({"Keys", orElse(view.settings->jwksUrl, "by discovery")});
    facts.add({"Authorization endpoint", orElse(view.settings->authorizationEndpoint, "not known")});
    facts.add({"Token endpoint", orElse(view.settings->tokenEndpoint, "not known")});
    facts.add({"Radios", QString::number(view.radios)});
    facts.print();
    if (!view.waiting.isEmpty()) {
        TextTable waiting({"AWAITING APPROVAL", "CLIENT ID", "FIRST SEEN"});
        for (const api::WaitingRadio& radio : view.waiting) {
            waiting.add({radio.name, radio.clientId, isoTime(radio.since)});
        }
        printLine();
        waiting.print();
    }
}

ExitStatus setIdentityProvider(const Arguments& arguments)
{
    api::IdentityProviderSet request{{.issuer = arguments.value("ISSUER"),
                                      .audience = arguments.value("--audience"),
                                      .ca = QString::fromUtf8(asText(fileAt(arguments.value("--issuer-ca")).reveal())),
                                      .jwksUrl = arguments.value("--jwks"),
                                      .authorizationEndpoint = arguments.value("--authorization-endpoint"),
                                      .tokenEndpoint = arguments.value("--token-endpoint")},
                                     arguments.has("--no-test")};
    request.claim = arguments.valueIfGiven("--claim").value_or(request.claim);
    return ChangeCommand(arguments).make(request);
}

ExitStatus testIdentityProvider(const Arguments& arguments)
{
    api::IdentityProviderTest request;
    std::ranges::transform(arguments.values("--token-file"), std::back_inserter(request.files), fileAt);
    return printTest(arguments, SiteLink(arguments).call(request));
}

} // namespace

Command identityProviderCommand()
{
    return {
        .name = "identity-provider",
        .summary = "Accept access tokens from an agency's OpenID Connect issuer",
        .commands =
            {
                {"show",
                 "Show the issuer, and the radios that await approval",
                 {},
                 {"musterctl --site county identity-provider show"},
                 [](const Arguments& given) {
                     return printReply(given, SiteLink(given).call(api::IdentityProviderShow{}), printIdentityProvider);
                 }},
                {"set",
                 "Name the issuer, if the site can fetch its keys",
                 {argument("ISSUER", "Its URL, exactly as its tokens have it"),
                  option("--issuer-ca", "FILE", "PEM: the authority of its TLS certificate").required(),
                  option("--claim", "NAME", "The claim with the user's MC ID; mcptt_id unless given"),
                  option("--audience", "TEXT", "What a token must have in aud; not checked unless given"),
                  option("--jwks", "URL", "Where its keys are, if it has no discovery"),
                  option("--authorization-endpoint", "URL", "Where handsets sign in, if discovery does not say"),
                  option("--token-endpoint", "URL", "Where handsets get tokens, if discovery does not say"),
                  noTestFlag(), dryRunFlag()},
                 {"musterctl --site county identity-provider set https://id.example.org --issuer-ca agency.pem"},
                 setIdentityProvider},
                {"test",
                 "Fetch its discovery document and its keys, and say what is wrong",
                 {option("--token-file", "FILE", "An access token to try as well")},
                 {"musterctl --site county identity-provider test --token-file token.txt"},
                 testIdentityProvider},
                {"approve",
                 "Let in a radio of a user who was once locked out",
                 {argument("CLIENT", "Its client ID"), flag("--refuse", "Take it off the list instead"), dryRunFlag()},
                 {"musterctl --site county identity-provider approve urn:uuid:6f1c0e52-3b7a-4c19-9d40-5a2e8b7c1d03"},
                 [](const Arguments& given) {
                     return ChangeCommand(given).make(
                         api::IdentityProviderApprove{given.value("CLIENT"), given.has("--refuse")});
                 }},
                {"remove",
                 "Accept only the site's own tokens again",
                 {dryRunFlag()},
                 {"musterctl --site county identity-provider remove"},
                 [](const Arguments& given) { return ChangeCommand(given).make(api::IdentityProviderRemove{}); }},
            },
    };
}

} // namespace muster::app
