#include "site/rules/keys/csks.h"

#include "site/rules/keys/key_records.h"

namespace muster::site {
namespace {

void endCsk(Change& change, const KeyOwner& owner)
{
    if (const Key* csk = change.state().activeKey(owner)) {
        endKey(change, *csk, KeyState::Expired, change.now());
    }
}

void replaceCsk(Change& change, const KeyOwner& owner)
{
    endCsk(change, owner);
    Key csk = nextKey(change, owner, KeyKind::Csk, unusedKeyId(change, mikey::Purpose::Csk));
    // A radio that knows radio checks proves at once that it opens unicast SRTCP under it.
    csk.checkRound = 1;
    const auto secret = change.random().secret<mikey::SymmetricKey>();
    putKey(change, csk, secret, mikey::freshRand(change.random()));
}

} // namespace

void replaceCsksOf(Change& change, RadioNumber radio)
{
    const RadioConnection* connected = change.state().radioConnection(radio);
    for (const Service service : allServices) {
        if (connected != nullptr && connected->cskUpload(service)) {
            replaceCsk(change, KeyOwner::cskOf(radio, service));
        }
    }
}

Instant keepCsks(Change& change)
{
    const SiteState& state = change.state();

    const std::chrono::seconds interval = state.policy().cskInterval;
    const bool areReplaced = interval > std::chrono::seconds::zero();
    Instant due = areReplaced ? change.now() + interval : Instant::max();
    for (const auto& [radio, connected] : state.radioConnections()) {
        for (const Service service : allServices) {
            if (!areReplaced || !connected.cskUpload(service)) {
                continue;
            }
            const Instant uploaded = *connected.cskUpload(service);
            const Key* downloaded =
                change.now() < uploaded + interval ? nullptr : state.activeKey(KeyOwner::cskOf(radio, service));
            if (const Instant ends = (downloaded != nullptr ? downloaded->created : uploaded) + interval;
                change.now() < ends && ends <= change.now() + interval + clockTolerance) {
                due = std::min(due, ends);
            } else {
                replaceCsk(change, KeyOwner::cskOf(radio, service));
            }
        }
    }

    QList<const Key*> over;
    for (const auto& [number, key] : state.keys()) {
        if (key.kind == KeyKind::Csk && (!key.isLive() || state.radioConnection(key.owner.radio()) == nullptr)) {
            over.append(&key);
        }
    }
    for (const Key* key : std::as_const(over)) {
        forgetKey(change, *key);
    }
    return due;
}

void takeUploadedCsk(Ledger& ledger, RadioNumber radio, Service service)
{
    Change change(ledger);
    RadioConnection connected = *change.state().radioConnection(radio);
    connected.cskUploads[static_cast<std::size_t>(service)] = change.now();
    change.put(connected);
    endCsk(change, KeyOwner::cskOf(radio, service));
    change.commitSoon();
}

} // namespace muster::site
