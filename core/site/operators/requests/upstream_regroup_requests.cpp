#include "api/requests/regroup_requests.h"
#include "api/requests/upstream_requests.h"
#include "base/attempt.h"
#include "site/ledger/basis.h"
#include "site/ledger/lookup.h"
#include "site/ledger/stored_settings.h"
#include "site/operators/requests/access_control.h"
#include "site/operators/requests/partnership.h"
#include "site/operators/requests/request_rows.h"
#include "site/outbound/upstream.h"
#include "site/rules/regroups/regroups.h"

// A dispatcher's regroup where the site has an upstream MC service server. The site records it, or its end, only once
// that server has accepted it. Whatever is not that server's business goes the usual way.
namespace muster::site {
namespace {

using documents::RegroupBody;

UpstreamTerms upstreamTermsOf(const Ledger& ledger)
{
    const api::UpstreamView settings = *storedSettings<api::UpstreamView>(ledger.state());
    return {settings.server, settings.seeds ? std::optional(ledger.random().secret<mikey::RgkSeed>()) : std::nullopt};
}

RegroupBody creationOf(const SiteState& state, const Regroup& regroup, const UpstreamTerms& terms)
{
    RegroupBody body{.service = regroup.service,
                     .regroup = regroup.id,
                     .preconfiguredGroup = regroup.preconfigured(),
                     .groups = {regroup.groups.begin(), regroup.groups.end()},
                     .name = regroup.name,
                     .seed = regroup.keying() == Keying::Seeded ? terms.seed : std::nullopt};
    for (const UserId& id : regroup.users) {
        if (const User& user = *state.user(id); !user.lockedOut) {
            body.users.push_back(user.idFor(regroup.service));
        }
    }
    if (body.groups.empty() && body.users.empty()) {
        fail(ErrorCode::Conflict, "Everybody named is locked out.", "Name somebody who is not.");
    }
    std::ranges::sort(body.users, std::less{});
    return body;
}

RegroupBody removalOf(Service service, const GroupId& regroup, const GroupId& preconfigured)
{
    return {service, RegroupBody::Action::Remove, regroup, preconfigured};
}

/// What outlasts the handler of a request that waits for the server.
struct UpstreamCall {
    explicit UpstreamCall(const Invocation& in) : site(in.site), caller(in.caller), done(in.done) {}

    /// The basis is checked before the server is asked, since afterwards it has acted.
    Caller withoutBasis() const
    {
        Caller unbound = caller;
        unbound.basis.clear();
        return unbound;
    }

    RequestContext site;
    Caller caller;
    api::AnswerCallback done;
    UpstreamTerms terms;
    RegroupBody sent;
};

void addToSummary(Change& change, const QString& sentence)
{
    change.describe(change.target(), change.summary() + u' ' + sentence);
}

api::Answer recordCreation(const UpstreamCall& call, const api::RegroupCreate& request,
                           const client::RegroupAnswer& answer)
{
    const WriteLock writeLock(call.site.ledger);
    return answerChange<api::RegroupCreate>(call.site, call.withoutBasis(), false, [&](Change& change) {
        requireUpstream(change.state());
        api::RegroupReport report =
            createRegroupOn(change, request, {.regroup = {call.sent.regroup, call.sent.name}}, call.terms);
        if (creationOf(change.state(), *change.state().regroup(report.id), call.terms) != call.sent) {
            fail(ErrorCode::Conflict, "The site has changed meanwhile.");
        }
        addToSummary(change, acceptanceOf(call.terms.server, answer));
        return report;
    });
}

// The server has a regroup that the site could not record, and that no dispatcher would see.
void takeBack(const std::shared_ptr<UpstreamCall>& call, const Error& why)
{
    const RegroupBody& sent = call->sent;
    call->site.upstream.send(
        {.request = [body = removalOf(sent.service, sent.regroup, sent.preconfiguredGroup)] { return body; },
         .done =
             [call, why](const Outcome<UpstreamExchange::Result>& result) {
                 const bool isGone = result.ok() && result.value().answer && result.value().answer->accepted();
                 const QString cause = QString("%1 accepted the regroup, but the site could not record it. %2")
                                           .arg(call->terms.server, QString::fromStdString(why.cause()));
                 const QString hint = isGone ? "It has been ended there again. Try once more."
                                             : "It is still there: end it by its ID, " + call->sent.regroup.text();
                 call->done(Error(why.code(), cause.toStdString(), hint.toStdString()));
             }});
}

void createUpstream(const std::shared_ptr<UpstreamCall>& call, const api::RegroupCreate& request)
{
    const auto prepare = [call, request] {
        call->site.ledger.storage().requireNoReceipt(call->caller.receipt);
        call->site.access.requireRight(call->caller, api::RegroupCreate::route);
        call->terms = upstreamTermsOf(call->site.ledger);
        Change trial(call->site.ledger, call->caller.author());
        const Regroup& regroup = *trial.state().regroup(createRegroupOn(trial, request, {}, call->terms).id);
        if (!regroup.isUpstream()) {
            fail(ErrorCode::Conflict, "The site has changed meanwhile.", "Try again.");
        }
        requireAsPreviewed(trial);
        call->sent = creationOf(trial.state(), regroup, call->terms);
        return call->sent;
    };
    const auto finish = [call, request](const Outcome<UpstreamExchange::Result>& result) {
        const auto accepted = attempt([&] { return acceptedAnswer(call->terms.server, call->sent, result.value()); });
        if (!accepted.ok()) {
            call->done(accepted.error());
        } else if (const auto answer = attempt([&] { return recordCreation(*call, request, accepted.value()); });
                   answer.ok()) {
            call->done(answer);
        } else {
            takeBack(call, answer.error());
        }
    };
    call->site.upstream.send({.request = prepare, .done = finish});
}

api::Answer recordEnd(const UpstreamCall& call, const UpstreamExchange::Result& result)
{
    const QString& server = call.terms.server;
    const WriteLock writeLock(call.site.ledger);
    const Regroup* regroup = call.site.ledger.state().liveRegroup(call.sent.regroup);
    const bool wasGone =
        result.answer && !result.answer->accepted() && result.answer->warning == documents::Warning::NoSuchGroup;
    if (wasGone && regroup == nullptr) {
        fail(ErrorCode::NotFound,
             QString("Neither this site nor %1 has a regroup %2.").arg(server, call.sent.regroup.text()));
    }
    const QString outcome =
        wasGone ? server + " no longer had it." : acceptanceOf(server, acceptedAnswer(server, call.sent, result));
    if (regroup == nullptr) {
        Change change(call.site.ledger, call.withoutBasis().author());
        change.describe(call.sent.regroup.text(), call.sent.regroup.text() + " ends. " + outcome);
        change.commit(api::RegroupEnd::route.name);
        return {api::toJson(api::Report{.summary = change.summary(), .changed = true})};
    }
    return answerChange<api::RegroupEnd>(call.site, call.withoutBasis(), false, [&](Change& change) {
        dissolveRegroup(change, *regroup);
        addToSummary(change, outcome);
    });
}

void endUpstream(const std::shared_ptr<UpstreamCall>& call, const GroupId& id)
{
    const auto prepare = [call, id] {
        call->site.ledger.storage().requireNoReceipt(call->caller.receipt);
        call->site.access.requireRight(call->caller, api::RegroupEnd::route);
        call->terms = upstreamTermsOf(call->site.ledger);
        call->sent = removalOf(Service::Mcptt, id, {});
        if (const Regroup* regroup = call->site.ledger.state().liveRegroup(id)) {
            call->sent = removalOf(regroup->service, id, regroup->preconfigured());
            Change trial(call->site.ledger, call->caller.author());
            endRegroup(trial, {id.text()});
            requireAsPreviewed(trial);
        }
        return call->sent;
    };
    call->site.upstream.send({.request = prepare, .done = [call](const Outcome<UpstreamExchange::Result>& result) {
                                  call->done(attempt([&] { return recordEnd(*call, result.value()); }));
                              }});
}

bool isForUpstream(Ledger& ledger, const api::RegroupCreate& request)
{
    if (ledger.state().setting(api::UpstreamView::settingName) == nullptr) {
        return false;
    }
    try {
        Change trial(ledger);
        return !createRegroupOn(trial, request, {}, upstreamTermsOf(ledger)).upstream.isEmpty();
    } catch (const Error& error) {
        // The unknown name may be that of a group which a partner has only just shared.
        if (error.code() == ErrorCode::NotFound && !ledger.state().partners().empty()) {
            return false;
        }
        throw;
    }
}

void routeRegroupCreate(const Invocation& in, const api::RegroupCreate& request)
{
    if (!isForUpstream(in.site.ledger, request)) {
        answerRegroupCreate(in, request);
    } else if (in.call.preview) {
        in.done(answerChange<api::RegroupCreate>(in.site, in.caller, true, [&](Change& change) {
            const UpstreamTerms terms = upstreamTermsOf(change.ledger());
            api::RegroupReport report = createRegroupOn(change, request, {}, terms);
            creationOf(change.state(), *change.state().regroup(report.id), terms);
            addToSummary(change, QString("It is requested at %1.").arg(terms.server));
            return report;
        }));
    } else {
        createUpstream(std::make_shared<UpstreamCall>(in), request);
    }
}

void routeRegroupEnd(const Invocation& in, const api::RegroupEnd& request)
{
    const Ledger& ledger = in.site.ledger;
    const std::optional<api::UpstreamView> settings = storedSettings<api::UpstreamView>(ledger.state());
    const bool isOnlyThere = settings && !request.hereOnly && request.regroup.startsWith("sip:") &&
                             groupCalled(ledger, request.regroup).isNull();
    if (isOnlyThere && in.call.preview) {
        in.done(api::Answer{
            api::toJson(api::Report{.summary = QString("%1 is asked to end %2, which this site does not have.")
                                                   .arg(settings->server, GroupId::parse(request.regroup).text()),
                                    .dryRun = true,
                                    .changed = true})});
        return;
    }
    if (isOnlyThere) {
        endUpstream(std::make_shared<UpstreamCall>(in), GroupId::parse(request.regroup));
        return;
    }
    const Regroup& regroup = findRegroup(ledger, request.regroup);
    const QString server = request.hereOnly ? QString() : regroup.upstream();
    if (!server.isEmpty() && !in.call.preview) {
        endUpstream(std::make_shared<UpstreamCall>(in), regroup.id);
        return;
    }
    in.done(answerChange<api::RegroupEnd>(in.site, in.caller, in.call.preview, [&](Change& change) {
        endRegroup(change, request);
        if (!server.isEmpty()) {
            addToSummary(change, QString("That is requested at %1.").arg(server));
        }
    }));
}

} // namespace

std::vector<RequestRow> upstreamRegroupRequests()
{
    return {row(routeRegroupCreate), row(routeRegroupEnd)};
}

} // namespace muster::site
