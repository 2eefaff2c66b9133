#include "site/rules/upkeep/key_export.h"

#include "documents/common/dialects.h"
#include "model/membership.h"
#include "site/ledger/lookup.h"
#include "site/rules/keys/envelopes.h"
#include "site/rules/upkeep/restore_hold.h"

#include <QJsonDocument>

namespace muster::site {
namespace {

/// Enough to share an inversion among many, and few enough that urgent work waits only some milliseconds.
constexpr std::size_t exportBatch = 128;

std::string exportLines(std::span<const mikey::Envelope> envelopes, const std::vector<Bytes>& messages)
{
    std::string lines;
    for (std::size_t i = 0; i < envelopes.size(); ++i) {
        const QJsonObject line{{"member", QString::fromStdString(envelopes[i].responder)},
                               {"message", QString::fromStdString(toBase64(messages[i]))}};
        lines += QJsonDocument(line).toJson(QJsonDocument::Compact).toStdString() + '\n';
    }
    return lines;
}

void warnOfAgeLimits(Change& change, const std::map<Dialect, int>& membersByDialect)
{
    for (const auto& [dialect, count] : membersByDialect) {
        if (const auto oldest = documents::rulesOf(dialect).oldestMessage) {
            change.warn(QString("Load the file within %1: radios of the %2 dialect (%3) refuse an older key message.")
                            .arg(durationText(*oldest), nameOf(dialect), counted(count, "member")));
        }
    }
}

} // namespace

std::vector<mikey::Envelope> recordExport(Change& change, const api::GroupExportKeys& request)
{
    const SiteState& state = change.state();
    requireReleased(state);
    const Group group = findGroupWithKeys(change.ledger(), request.group);
    const Key* key = state.activeKey(group.id);
    if (key == nullptr) {
        fail(ErrorCode::NoKey, QString("%1 has no key to export.").arg(group.name), "Rotate it to give it one.");
    }
    QList<UserId> members = membersOfEither(state, group.id).values();
    members.removeIf([&state](const UserId& member) { return state.user(member)->lockedOut.has_value(); });
    if (members.isEmpty()) {
        fail(ErrorCode::Conflict, QString("%1 has nobody to export its key for.").arg(group.name),
             "Add members first.");
    }
    std::ranges::sort(members, std::less{});

    const Key* floorKey = state.keyIn(KeyState::Active, group.id, true);
    Envelopes addressing(change.ledger(), change.now());
    std::vector<mikey::Envelope> envelopes;
    envelopes.reserve(members.size());
    std::map<Dialect, int> membersByDialect;
    for (const UserId& member : std::as_const(members)) {
        const User& user = *state.user(member);
        ++membersByDialect[user.dialect];
        Owed owed{.give = {key->number}};
        if (floorKey != nullptr && !state.isReceiveOnly(group.id, member)) {
            owed.give.append(floorKey->number);
        }
        for (const QList<KeyNumber>& keys : keysInSendingOrder(state, owed, user.dialect)) {
            for (const KeyNumber given : keys) {
                change.put(Export{given, member, change.now()});
                envelopes.push_back(addressing.to(user, given));
            }
        }
    }
    warnOfAgeLimits(change, membersByDialect);
    change.describe(group.name, QString("Key %1 of %2 is exported for %3.")
                                    .arg(keyIdText(key->id), group.name, counted(members.size(), "member")));
    return envelopes;
}

struct ExportSealing::Progress {
    void take(std::size_t batch, const Outcome<std::string>& lines)
    {
        if (!done) {
            return;
        }
        if (!lines.ok()) {
            std::exchange(done, {})(lines.error());
            return;
        }
        // The file grows as the batches come, so that little is left to do when the last has.
        early[batch] = lines.value();
        for (auto next = early.begin(); next != early.end() && next->first == joined; next = early.erase(next)) {
            if (joined++ == 0) {
                file.reserve(next->second.size() * (batches + batches / 8));
            }
            append(file, asBytes(next->second));
        }
        if (joined == batches) {
            done(api::PrivateFile("keys.jsonl", std::move(file)));
        }
    }

    std::size_t batches = 0;
    std::size_t joined = 0;
    std::map<std::size_t, std::string> early;
    Bytes file;
    Callback done;
};

ExportSealing::ExportSealing(std::vector<mikey::Envelope> envelopes, Kms& kms, Workers& workers, crypto::Random& random)
    : m_progress(std::make_shared<Progress>())
{
    const auto all = std::make_shared<const std::vector<mikey::Envelope>>(std::move(envelopes));
    mikey::SealerSet sealer;
    for (const mikey::Envelope& envelope : *all) {
        sealer.add(envelope.style, kms.gmsSealer(envelope.time, envelope.style));
    }
    for (std::size_t first = 0; first < all->size(); first += exportBatch) {
        workers.run(
            [all, first, sealer, certificate = kms.certificate(), &random] {
                const auto batch = std::span(*all).subspan(first, std::min(exportBatch, all->size() - first));
                return exportLines(batch, sealer.seal(batch, certificate, random));
            },
            std::bind_front(&Progress::take, m_progress, m_progress->batches++), Workers::Urgency::Background);
    }
}

void ExportSealing::deliverTo(Callback done)
{
    m_progress->done = std::move(done);
}

} // namespace muster::site
