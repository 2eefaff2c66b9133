#include "site/services/partners/partner_service.h"

#include "documents/common/service_names.h"
#include "site/rules/keys/spks.h"
#include "site/rules/nodes/place.h"
#include "site/rules/regroups/hosting.h"
#include "site/rules/upkeep/restore_hold.h"
#include "site/services/https/xcap_documents.h"

namespace muster::site {
namespace {

const std::string& contentOfType(const client::BodyParts& parts, std::string_view type)
{
    const transport::BodyPart* part = transport::findPart(parts, type);
    if (part == nullptr) {
        throw Error(ErrorCode::Malformed, "The request has no body of the type " + std::string(type) + '.');
    }
    return part->content;
}

// The partner sends to the address that it knows, so the copy of this site that gets its greeting is the one.
void noteReachedBy(Ledger& ledger, Partner partner)
{
    if (const QString here = placeOf(ledger); std::exchange(partner.knownAt, here) != here) {
        Change change(ledger);
        change.put(partner);
        change.commitUnaudited();
    }
}

} // namespace

PartnerService::PartnerService(Ledger& ledger, PartnerSealing& sealing, PartnerLinks& links)
    : m_ledger(ledger), m_sealing(sealing), m_links(links), m_stamps(ledger.identities().gms)
{
}

bool PartnerService::isFor(const transport::HttpRequest& request)
{
    return request.path() == documents::partnerNotePath ||
           (request.path().starts_with(documents::xcapRootPath) && request.method != "GET" &&
            request.headers.has(client::assertedIdentityHeader) && !request.headers.has("Authorization"));
}

transport::HttpResponse PartnerService::serve(const transport::HttpRequest& request)
{
    const std::string identity = request.headers.value(client::assertedIdentityHeader);
    const Partner& partner = partnerWithGms(m_ledger.state(), identity);
    const client::BodyParts parts = transport::bodyPartsOf(request);
    const documents::ProtectionKeys keys = verifiedKeysOf(m_ledger, partner, parts);
    m_stamps.accept(parts, identity, request.method + ' ' + request.target, m_ledger.now());
    requireReleased(m_ledger.state());
    noteSpkInUse(m_ledger, partner, keys.keyId());

    const Sender sender{partner, keys};
    if (request.path() == documents::partnerNotePath) {
        return serveNote(sender, contentOfType(parts, documents::media::partnerNote));
    }
    const documents::XcapPath path = documents::readXcapPath(request.target);
    if (request.method == "DELETE" && path.kind == documents::XcapPath::Kind::RegroupMark) {
        removeMark(sender, path);
        return {};
    }
    return serveGmop(sender, path, contentOfType(parts, documents::media::gmop));
}

transport::HttpResponse PartnerService::serveGmop(const Sender& sender, const documents::XcapPath& path,
                                                  const std::string& xml)
{
    using Kind = documents::GmopRequest::Kind;
    const SiteState& state = m_ledger.state();
    const documents::GmopRequest request = documents::readGmopRequest(xml, &sender.keys);
    if (request.kind == Kind::GetExcludingMemberList) {
        if (path.kind != documents::XcapPath::Kind::GroupDocument ||
            std::ranges::count(state.relaysOf(path.group), sender.partner.domain, &Relay::partner) == 0) {
            throw Error(ErrorCode::Forbidden, "A partner may read only the temporary groups that it is in.");
        }
        return signedAnswer(sender, documents::media::groupDocument,
                            documents::writeGroupDocument(groupDocumentOf(state, path.group)));
    }
    if (path.kind != documents::XcapPath::Kind::RegroupMark || path.temporaryGroup != request.mark.temporaryGroup) {
        throw Error(ErrorCode::Malformed, "The path and the body name different temporary groups.");
    }
    requireMayJoin(m_ledger, sender.partner, path.group, path.temporaryGroup);
    if (request.kind == Kind::RegroupNotification) {
        std::vector<mikey::OpenedMessage> keys;
        std::ranges::transform(request.gktps, std::back_inserter(keys), [&](const documents::Gktp& gktp) {
            return m_sealing.open(sender.partner, gktp.message);
        });
        Change change(m_ledger, sender.partner.domain);
        takeNotification(change, sender.partner, path.group, request, keys);
        change.commitIfChanged("partner.regroup");
    }
    return {};
}

void PartnerService::removeMark(const Sender& sender, const documents::XcapPath& path)
{
    const Regroup* regroup = m_ledger.state().regroupHolding(path.group);
    if (regroup == nullptr || regroup->id != path.temporaryGroup || regroup->primary() != sender.partner.domain) {
        throw Error(ErrorCode::NotFound, "The group is not in that temporary group.");
    }
    Change change(m_ledger, sender.partner.domain);
    leaveHostedRegroup(change, *regroup, path.group);
    change.commit("partner.ungroup");
}

transport::HttpResponse PartnerService::serveNote(const Sender& sender, const std::string& xml)
{
    const documents::PartnerNote note = documents::readPartnerNote(xml, sender.keys);
    if (const auto* greeting = std::get_if<documents::Greeting>(&note)) {
        return answerGreeting(sender, *greeting);
    }
    Change change(m_ledger, sender.partner.domain);
    if (const auto* wish = std::get_if<documents::NewKeyRequest>(&note)) {
        grantWish(change, sender.partner, *wish);
        change.commitIfChanged("partner.new-key");
    } else if (const auto* spk = std::get_if<documents::NewSpk>(&note)) {
        takeNewSpk(change, sender.partner, m_sealing.openSpk(sender.partner, spk->message), sender.keys.keyId());
        change.commitIfChanged(api::PartnerRenew::route.name);
    } else {
        throw Error(ErrorCode::Malformed, "The note is an answer, and not a request.");
    }
    return {};
}

transport::HttpResponse PartnerService::answerGreeting(const Sender& sender, const documents::Greeting& greeting)
{
    const QString& domain = sender.partner.domain;
    noteReachedBy(m_ledger, sender.partner);
    if (greeting.hasNews) {
        m_links.to(domain).greetSoon();
    }
    if (greeting.card) {
        takeCardUpdate(m_ledger, *m_ledger.state().partner(domain), *greeting.card);
    } else if (!greeting.mayBeCopy && awaitsRoll(m_ledger, sender.partner)) {
        fail(ErrorCode::OnHold, QString("%1 has a new KMS certificate, and Muster at %2 must be upgraded to take it.")
                                    .arg(m_ledger.identities().domain, domain));
    }
    const Partner& partner = *m_ledger.state().partner(domain);
    const documents::SharedGroups account{
        media::openSignalling(spkOf(m_ledger, partner, sender.keys.keyId()), greeting.probe),
        groupsSharedWith(m_ledger.state(), partner), m_sealing.ownCardUpdate()};
    const documents::ProtectionKeys keys = ownKeysFor(m_ledger, partner, sender.keys.keyId());
    return signedAnswer(sender, documents::media::partnerNote,
                        documents::writePartnerNote(account, {keys, m_ledger.random()}));
}

transport::HttpResponse PartnerService::signedAnswer(const Sender& sender, std::string_view contentType,
                                                     std::string content) const
{
    transport::HttpResponse response;
    transport::setBodyParts(
        response, client::withSignatures({{.contentType = std::string(contentType), .content = std::move(content)}},
                                         ownKeysFor(m_ledger, sender.partner, sender.keys.keyId())));
    return response;
}

} // namespace muster::site
