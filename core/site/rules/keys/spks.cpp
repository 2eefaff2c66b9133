#include "site/rules/keys/spks.h"

#include "site/ledger/lookup.h"
#include "site/ledger/secret_names.h"
#include "site/rules/keys/key_records.h"

namespace muster::site {
namespace {

void dropOtherSpk(Change& change, Partner& partner)
{
    if (partner.otherSpkId != 0) {
        change.eraseSecret(secrets::spkOf(partner.domain, std::exchange(partner.otherSpkId, 0)));
    }
    partner.renewing = false;
}

void holdOtherSpk(Change& change, Partner& partner, const media::SignallingKey& spk)
{
    dropOtherSpk(change, partner);
    partner.otherSpkId = spk.id.value();
    putKeyAndRand(change, secrets::spkOf(partner.domain, partner.otherSpkId), spk.key, spk.rand);
}

void changeOverToOtherSpk(Change& change, Partner& partner)
{
    std::swap(partner.spkId, partner.otherSpkId);
    partner.spkSince = change.now();
    partner.renewing = false;
}

void beginRenewal(Change& change, Partner& partner)
{
    holdOtherSpk(change, partner, media::SignallingKey::fresh(mikey::Purpose::Spk, change.random()));
    partner.renewing = true;
}

void endRoll(Change& change, const Partner& partner)
{
    if (awaitsRoll(change.ledger(), partner)) {
        change.eraseSecret(secrets::staleSpkOf(partner.domain));
    }
}

// The partner has just taken this site's new SPK.
void goOnWithRoll(Change& change, Partner& partner)
{
    if (awaitsRoll(change.ledger(), partner) &&
        asText(change.ledger().storage().secret(secrets::staleSpkOf(partner.domain)).reveal()) ==
            keyIdText(partner.spkId).toStdString()) {
        beginRenewal(change, partner);
    } else {
        endRoll(change, partner);
    }
}

} // namespace

void setSpk(Change& change, Partner partner, const media::SignallingKey& spk)
{
    eraseSpks(change, partner);
    partner.spkId = partner.otherSpkId = 0;
    holdOtherSpk(change, partner, spk);
    changeOverToOtherSpk(change, partner);
    change.put(partner);
}

void eraseSpks(Change& change, const Partner& partner)
{
    for (const quint32 id : {partner.spkId, partner.otherSpkId}) {
        if (id != 0) {
            change.eraseSecret(secrets::spkOf(partner.domain, id));
        }
    }
    endRoll(change, partner);
}

void renewSpk(Change& change, const api::PartnerRenew& request)
{
    Partner partner = findPartner(change.state(), request.domain);
    change.describe(partner.domain, QString("A new SPK takes over once %1 has it.").arg(partner.domain));
    if (!partner.renewing) {
        beginRenewal(change, partner);
        change.put(partner);
    }
}

void renewSpkAfterRoll(Change& change, Partner partner)
{
    const quint32 newest = partner.renewing ? partner.otherSpkId : partner.spkId;
    change.putSecret(secrets::staleSpkOf(partner.domain),
                     crypto::SecretBytes(asBytes(keyIdText(newest).toStdString())));
    if (!partner.renewing) {
        beginRenewal(change, partner);
        change.put(partner);
    }
}

bool awaitsRoll(const Ledger& ledger, const Partner& partner)
{
    return ledger.storage().hasSecret(secrets::staleSpkOf(partner.domain));
}

void takeNewSpk(Change& change, Partner partner, const media::SignallingKey& spk, quint32 signedUnder)
{
    if (spk.id.value() == partner.spkId) {
        return;
    }
    // Of two renewals at once, that of the first domain counts. One under a former SPK has been overtaken already.
    if (signedUnder != partner.spkId || (partner.renewing && change.domain() < partner.domain)) {
        throw Error(ErrorCode::Conflict, "Another renewal of the SPK goes first.");
    }
    holdOtherSpk(change, partner, spk);
    changeOverToOtherSpk(change, partner);
    endRoll(change, partner);
    change.put(partner);
    change.describe(partner.domain,
                    QString("%1 has renewed the SPK, which is now %2.").arg(partner.domain, keyIdText(partner.spkId)));
}

void noteSpkInUse(Ledger& ledger, Partner partner, quint32 id)
{
    if (partner.otherSpkId == 0 || id != (partner.renewing ? partner.otherSpkId : partner.spkId)) {
        return;
    }
    Change change(ledger);
    if (partner.renewing) {
        changeOverToOtherSpk(change, partner);
        goOnWithRoll(change, partner);
    } else {
        dropOtherSpk(change, partner);
    }
    change.put(partner);
    change.commitUnaudited();
}

} // namespace muster::site
