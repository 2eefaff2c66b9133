#include "site/operators/requests/partnership.h"

#include "base/attempt.h"
#include "model/membership.h"
#include "model/name_order.h"
#include "site/ledger/lookup.h"
#include "site/operators/views/site_views.h"
#include "site/rules/groups/group_views.h"
#include "site/rules/keys/rekeying.h"
#include "site/rules/keys/relaying.h"
#include "site/rules/keys/spks.h"
#include "site/rules/nodes/place.h"
#include "site/rules/nodes/tls_certificates.h"
#include "site/rules/regroups/hosting.h"
#include "site/rules/regroups/regroups.h"
#include "site/services/partners/partner_keys.h"
#include "transport/addresses.h"
#include "transport/tls_settings.h"
#include "transport/url.h"

namespace muster::site {
namespace {

documents::PartnerCard ownCard(const Ledger& ledger, const Kms& kms)
{
    return {ledger.identities().host,     ledger.storage().httpsUrl(), showSite(ledger, false, {}).sipUri.toStdString(),
            authoritiesForRadios(ledger), ledger.identities().gms,     kms.certificate()};
}

void warnIfUnreachable(Change& change)
{
    if (const QString& host = change.ledger().storage().settings().host;
        transport::kindOfAddress(host.toStdString()) == transport::AddressKind::Loopback) {
        change.warn(QString("This site's address is %1, so only a partner on this machine can reach it.").arg(host));
    }
}

// A partner speaks only for its own domain, and under a KMS that cannot be taken for this site's.
void requireSoundCard(const Ledger& ledger, const documents::PartnerCard& card)
{
    if (card.domain == ledger.identities().host || card.kms.uri == ledger.identities().kms) {
        fail(ErrorCode::InvalidValue,
             QString("The file is from %1, which is this site's domain.").arg(ledger.identities().domain),
             "Accept an offer on the other site, and its reply on the one that made the offer.");
    }
    const auto gms = UserId::parse(QString::fromStdString(card.gmsIdentity));
    if (gms.utf8() != card.gmsIdentity || gms.host().toStdString() != card.domain ||
        transport::Url::parse(card.httpsUrl).scheme != "https") {
        fail(ErrorCode::Malformed, "The file's domain, GMS and address do not belong together.", "Ask for it again.");
    }
    if (!attempt([&] { return transport::Trust(card.caPem); }).ok()) {
        fail(ErrorCode::Malformed, "The file's TLS authority is damaged.", "Ask for it again.");
    }
}

Partner partnerDescribedBy(const Change& change, const documents::PartnerCard& card, const documents::PartnerCard& own)
{
    Partner partner{.domain = QString::fromStdString(card.domain), .since = change.now()};
    if (const Partner* known = change.state().partner(partner.domain)) {
        if (cardOf(*known).kms != card.kms) {
            fail(ErrorCode::Conflict, QString("%1 is a partner already, under another KMS.").arg(partner.domain),
                 "If that site was made anew, or either was restored, remove the partner first.");
        }
        partner = *known;
    }
    partner.gms = QString::fromStdString(card.gmsIdentity);
    partner.card = QString::fromStdString(documents::writePartnerFile({card}));
    partner.fingerprint = QString::fromStdString(documents::fingerprintOf(card, own));
    partner.knownAt = placeOf(change.ledger());
    return partner;
}

media::SignallingKey spkInReply(PartnerSealing& sealing, const Partner& partner, ByteView message)
{
    try {
        return sealing.openSpk(partner, message);
    } catch (const Error& error) {
        throw Error(error.code(), "The reply does not answer an offer of this site as it is now. " + error.cause(),
                    "Make a new offer, and have the other site accept that.");
    }
}

api::PartnerView partnerView(const Ledger& ledger, const Partner& partner)
{
    const SiteState& state = ledger.state();
    api::PartnerView view{.domain = partner.domain,
                          .url = QString::fromStdString(cardOf(partner).httpsUrl),
                          .fingerprint = partner.fingerprint,
                          .since = partner.since,
                          .spkId = keyIdText(partner.spkId),
                          .spkSince = partner.spkSince,
                          .renewing = partner.renewing,
                          .dialect = partner.dialect};
    if (const auto* contact = ledger.state().find<PartnerContact>(partner.domain)) {
        view.link = contact->isUp() ? api::PartnerLinkState::Up : api::PartnerLinkState::Down;
        view.linkSince = contact->since;
        view.trouble = inEnglish(contact->trouble);
        view.troubleCode = contact->trouble;
    }
    for (const GroupId& group : partner.shared) {
        view.shared.append(groupRef(state, group));
    }
    for (const auto& [id, group] : state.partnerGroups()) {
        if (group.partner == partner.domain) {
            view.offered.append({{id, group.name}, group.memberCount});
        }
    }
    std::ranges::sort(view.shared, comesBefore, &api::GroupRef::name);
    std::ranges::sort(view.offered, comesBefore, &api::OfferedGroup::name);
    for (const Regroup* regroup : temporaryGroupsOf(state)) {
        if (regroup->primary() == partner.domain ||
            std::ranges::count(state.relaysOf(regroup->id), partner.domain, &Relay::partner) > 0) {
            view.regroups.append(groupRef(state, regroup->id));
        }
    }
    return view;
}

} // namespace

QList<api::PartnerView> listPartners(const Ledger& ledger, const api::PartnerList& /*request*/)
{
    QList<api::PartnerView> views;
    for (const auto& [domain, partner] : ledger.state().partners()) {
        views.append(partnerView(ledger, partner));
    }
    return views;
}

api::PrivateFile makeOffer(Change& change, const Kms& kms)
{
    warnIfUnreachable(change);
    change.describe(change.domain(), QString("%1 makes an offer, for another site to accept.").arg(change.domain()));
    return {change.domain() + ".offer", asBytes(documents::writePartnerFile({ownCard(change.ledger(), kms)}))};
}

api::PartnerReport acceptPartner(Change& change, Kms& kms, const api::PartnerAccept& request)
{
    if (request.files.size() != 1) {
        fail(ErrorCode::WrongCall, "Accepting takes one file: an offer or a reply.");
    }
    const documents::PartnerFile file = documents::readPartnerFile(request.files.front().reveal());
    const documents::PartnerCard own = ownCard(change.ledger(), kms);
    requireSoundCard(change.ledger(), file.card);
    const Partner partner = partnerDescribedBy(change, file.card, own);
    const bool isKnown = change.state().partner(partner.domain) != nullptr;

    api::PartnerReport report;
    report.domain = partner.domain;
    report.fingerprint = partner.fingerprint;
    report.needsReply = file.spkMessage.empty();
    PartnerSealing sealing(change.ledger(), kms);
    if (report.needsReply) {
        const auto spk = media::SignallingKey::fresh(mikey::Purpose::Spk, change.random());
        setSpk(change, partner, spk);
        report.files.emplace_back(change.domain() + ".reply",
                                  asBytes(documents::writePartnerFile({own, sealing.sealSpk(partner, spk)})));
        warnIfUnreachable(change);
    } else {
        setSpk(change, partner, spkInReply(sealing, partner, file.spkMessage));
    }
    if (isKnown && report.needsReply) {
        change.warn(
            QString("%1 is a partner already. The link is down until it has accepted the reply.").arg(partner.domain));
    }
    change.describe(partner.domain,
                    QString("%1 is a partner at %2, with the fingerprint %3.")
                        .arg(partner.domain, QString::fromStdString(file.card.httpsUrl), partner.fingerprint));
    return report;
}

void changePartner(Change& change, const api::PartnerChange& request)
{
    Partner partner = findPartner(change.state(), request.domain);
    if (request.dialect.value_or(partner.dialect) == partner.dialect) {
        change.describe(partner.domain, partner.domain + " stays as it is.");
        return;
    }
    partner.dialect = *request.dialect;
    change.put(partner);
    for (const auto relays = change.state().relays(); const auto& [id, relay] : relays) {
        if (relay.partner == partner.domain && relay.state == HoldingState::Relayed) {
            markRelaySent(change, relay);
        }
    }
    change.describe(partner.domain,
                    QString("%1 is now sent keys in the %2 dialect.").arg(partner.domain, nameOf(partner.dialect)));
}

void removePartner(Change& change, const api::PartnerRemove& request)
{
    const SiteState& state = change.state();
    const Partner partner = findPartner(state, request.domain);
    Exposure exposure;
    for (const Regroup* regroup : temporaryGroupsOf(state)) {
        if (regroup->primary() == partner.domain) {
            change.warn(QString("%1 ends here, for %2.")
                            .arg(regroup->name, counted(membersOf(state, *regroup).size(), "member")));
            dissolveRegroup(change, *regroup);
        }
        for (const Relay* relay : state.relaysOf(regroup->id)) {
            if (relay->partner == partner.domain) {
                change.warn(QString("%1 is cut off from %2.").arg(relay->title(), regroup->name));
                change.erase(*relay);
                exposure.add(*regroup);
            }
        }
    }
    revokeAndReplace(change, exposure);
    for (const auto groups = state.partnerGroups(); const auto& [id, group] : groups) {
        if (group.partner == partner.domain) {
            change.erase(group);
        }
    }
    eraseSpks(change, partner);
    change.erase(partner);
    change.describe(partner.domain, QString("%1 is no longer a partner.").arg(partner.domain));
}

void shareGroup(Change& change, const api::PartnerShare& request)
{
    Partner partner = findPartner(change.state(), request.domain);
    const Group& group = findGroup(change.ledger(), request.group);
    if (group.id.host() != change.domain()) {
        fail(ErrorCode::InvalidValue, QString("%1 has an ID outside this site's domain.").arg(group.name),
             "A partner finds a group by its domain, so share another.");
    }
    if (!partner.shared.contains(group.id)) {
        partner.shared.insert(group.id);
        change.put(partner);
    }
    change.describe(group.name, QString("%1 may regroup %2.").arg(partner.domain, group.name));
}

void unshareGroup(Change& change, const api::PartnerUnshare& request)
{
    Partner partner = findPartner(change.state(), request.domain);
    const Group& group = findGroup(change.ledger(), request.group);
    if (partner.shared.remove(group.id)) {
        change.put(partner);
    }
    if (const Regroup* regroup = change.state().regroupHolding(group.id);
        regroup != nullptr && regroup->primary() == partner.domain) {
        change.warn(QString("%1 leaves %2, with its %3.")
                        .arg(group.name, regroup->name, counted(change.state().membersOf(group.id).size(), "member")));
        leaveHostedRegroup(change, *regroup, group.id);
    }
    change.describe(group.name, QString("%1 may not regroup %2.").arg(partner.domain, group.name));
}

} // namespace muster::site
