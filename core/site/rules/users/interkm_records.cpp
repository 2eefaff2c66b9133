#include "site/rules/users/interkm_records.h"

#include "model/name_order.h"
#include "site/ledger/lookup.h"
#include "site/ledger/secret_names.h"

namespace muster::site {
namespace {

const InterworkingRecord* recordHeldBy(const SiteState& state, const UserId& user, RadioNumber radio)
{
    const QList<const InterworkingRecord*> records = state.interworkingRecordsOf(user);
    const auto found = std::ranges::find(records, radio, &InterworkingRecord::radio);
    return found != records.end() ? *found : nullptr;
}

bool isOnVoidRadio(const SiteState& state, const InterworkingRecord& record)
{
    return record.radio != RadioNumber() && state.radio(record.radio)->isVoid;
}

void moveRecord(Change& change, InterworkingRecord record, RadioNumber radio, HoldingState state)
{
    record.radio = radio;
    record.state = state;
    record.since = change.now();
    change.put(record);
}

const InterworkingRecord& findRecord(const Ledger& ledger, const QString& userText, const QString& secondaryId)
{
    const User& user = findUser(ledger, userText);
    const auto found = ledger.state().interworkingRecords().find({user.id, secondaryId.trimmed().toLower()});
    if (found == ledger.state().interworkingRecords().end()) {
        fail(ErrorCode::NotFound, QString("%1 has no InterKMRec %2.").arg(user.name, quoted(secondaryId)),
             "Give its secondary ID, in hex.");
    }
    return found->second;
}

// A record goes only under a TrK, which an enrolment brings and a handset that signs in has from its user.
bool isHeldBack(const SiteState& state, const InterworkingRecord& record)
{
    const User& user = *state.user(record.user);
    if (user.hasTransportKeys || record.state != HoldingState::Pending) {
        return false;
    }
    if (const Radio* holder = state.radio(record.radio)) {
        return !holder->isEnrolled() && !holder->isVoid;
    }
    bool hasHandset = user.hasPassword;
    for (const RadioNumber number : state.radiosOf(user.id)) {
        if (const Radio& radio = *state.radio(number); !radio.isVoid && !radio.isEnrolled()) {
            hasHandset = true;
        } else if (!radio.isVoid && recordHeldBy(state, user.id, number) == nullptr) {
            return false;
        }
    }
    return hasHandset;
}

api::InterKmRecView recordView(const SiteState& state, const InterworkingRecord& record)
{
    api::InterKmRecView view{.primaryId = record.primaryId,
                             .secondaryId = record.secondaryId,
                             .radio = static_cast<int>(record.radio.value),
                             .state = record.state,
                             .since = record.since};
    const Radio* radio = state.radio(record.radio);
    view.clientId = radio != nullptr ? radio->clientId : QString();
    if (isHeldBack(state, record)) {
        view.reasonCode = {ReasonCode::RecordHeldBack};
    } else if (radio == nullptr) {
        view.reasonCode = {ReasonCode::RecordFree};
    } else if (radio->isVoid) {
        view.state = HoldingState::Rejected;
        view.reasonCode = {ReasonCode::RecordShutOut};
    } else if (record.state == HoldingState::Pending) {
        view.reasonCode = {ReasonCode::RecordAwaitsClient};
    }
    view.reason = inEnglish(view.reasonCode);
    return view;
}

api::InterworkingUser interworkingUser(const SiteState& state, const User& user)
{
    api::InterworkingUser view{{user.id, user.name}};
    view.clientCount = static_cast<int>(std::ranges::count_if(
        state.radiosOf(user.id), [&state](RadioNumber radio) { return !state.radio(radio)->isVoid; }));
    int usable = 0;
    for (const InterworkingRecord* record : state.interworkingRecordsOf(user.id)) {
        view.records.append(recordView(state, *record));
        usable += isOnVoidRadio(state, *record) ? 0 : 1;
    }
    view.shortBy = std::max(0, view.clientCount - usable);
    return view;
}

// A primary ID belongs to one user, and a user has one.
void requireOwnPrimaryId(const SiteState& state, const InterworkingRecord& record)
{
    for (const auto& [id, other] : state.interworkingRecords()) {
        if ((other.user == record.user) != (other.primaryId == record.primaryId)) {
            fail(ErrorCode::Conflict,
                 QString("The record has the primary ID %1, and %2 has the primary ID %3.")
                     .arg(record.primaryId, state.user(other.user)->name, other.primaryId),
                 "Check that the file is for this user, or delete the earlier records first.");
        }
    }
}

std::vector<documents::InterKmRec> recordsIn(const std::vector<api::PrivateFile>& files)
{
    std::vector<documents::InterKmRec> records;
    for (const api::PrivateFile& file : files) {
        try {
            std::ranges::move(documents::readInterKmRecFile(file.reveal()), std::back_inserter(records));
        } catch (const Error& error) {
            throw Error(error.code(), "Cannot use " + file.name().toStdString() + ". " + error.cause(),
                        "Give records in binary, or one on each line in hex or base64.");
        }
    }
    if (records.empty()) {
        fail(ErrorCode::WrongCall, "No file of InterKMRecs was given.");
    }
    return records;
}

void warnIfStillHeld(Change& change, const InterworkingRecord& record)
{
    if (record.radio != RadioNumber()) {
        change.warn(isOnVoidRadio(change.state(), record)
                        ? "A radio that is shut out may still have it. Have the other system replace its keys first."
                        : "Its radio keeps it until it next connects.");
    }
}

} // namespace

std::optional<documents::InterKmRec> handOutRecord(Ledger& ledger, const Radio& radio)
{
    const SiteState& state = ledger.state();
    const InterworkingRecord* own = recordHeldBy(state, radio.user, radio.number);
    const InterworkingRecord* record = own != nullptr ? own : recordHeldBy(state, radio.user, RadioNumber());
    if (record == nullptr) {
        return std::nullopt;
    }
    if (record->state == HoldingState::Pending) {
        Change change(ledger, "site");
        moveRecord(change, *record, radio.number, HoldingState::Sent);
        const QString& name = state.user(radio.user)->name;
        change.describe(
            name,
            QString("The InterKMRec %1 of %2 goes to its client %3.").arg(record->secondaryId, name, radio.clientId));
        change.commit("interworking.associate");
    }
    return documents::readInterKmRec(
        ledger.storage().secret(secrets::interKmRecOf(radio.user, record->secondaryId)).reveal());
}

void confirmRecord(Ledger& ledger, const Radio& radio, const QString& secondaryId)
{
    const InterworkingRecord* record = recordHeldBy(ledger.state(), radio.user, radio.number);
    if (record == nullptr || record->state == HoldingState::Pending) {
        return;
    }
    const HoldingState state = record->secondaryId == secondaryId ? HoldingState::Confirmed : HoldingState::Sent;
    if (record->state != state) {
        Change change(ledger);
        moveRecord(change, *record, radio.number, state);
        change.commitSoon();
    }
}

void eraseRecord(Change& change, const InterworkingRecord& record)
{
    change.eraseSecret(secrets::interKmRecOf(record.user, record.secondaryId));
    change.erase(record);
}

api::InterworkingView listInterworking(const Ledger& ledger, const api::InterworkingList& /*request*/)
{
    const SiteState& state = ledger.state();
    api::InterworkingView view{state.policy().iwf, std::ranges::any_of(ledger.state().nodes(), [](const auto& entry) {
                                   return entry.second.hasIwf;
                               })};
    for (const auto& [id, record] : state.interworkingRecords()) {
        if (view.users.isEmpty() || view.users.last().id != record.user) {
            view.users.append(interworkingUser(state, *state.user(record.user)));
        }
    }
    std::ranges::sort(view.users, comesBefore, &api::InterworkingUser::name);
    return view;
}

void loadInterKmRecs(Change& change, const api::InterworkingLoad& request)
{
    const SiteState& state = change.state();
    const User& user = findUser(change.ledger(), request.user);
    QSet<QString> seen;
    for (const documents::InterKmRec& given : recordsIn(request.files)) {
        const InterworkingRecord record{user.id, QString::fromStdString(toHex(given.secondaryId)),
                                        QString::fromStdString(toHex(given.primaryId))};
        if (seen.contains(record.secondaryId)) {
            fail(ErrorCode::Conflict, QString("Two records have the secondary ID %1.").arg(record.secondaryId),
                 "Give each once.");
        }
        seen.insert(record.secondaryId);
        requireOwnPrimaryId(state, record);

        const QString name = secrets::interKmRecOf(user.id, record.secondaryId);
        crypto::SecretBytes octets = documents::writeInterKmRec(given);
        const auto earlier = state.interworkingRecords().find({user.id, record.secondaryId});
        const bool isKnown = earlier != state.interworkingRecords().end();
        if (isKnown && change.ledger().storage().secret(name) == octets) {
            continue;
        }
        const bool keepsClient = isKnown && !isOnVoidRadio(state, earlier->second);
        if (isKnown) {
            change.eraseSecret(name);
        }
        change.putSecret(name, std::move(octets));
        moveRecord(change, record, keepsClient ? earlier->second.radio : RadioNumber(), HoldingState::Pending);
    }
    const api::InterworkingUser after = interworkingUser(state, user);
    change.describe(user.name, QString("%1 has %2 for %3. Each client gets one when it next connects.")
                                   .arg(user.name, counted(after.records.size(), "InterKMRec"),
                                        counted(after.clientCount, "client")));
    if (after.shortBy > 0) {
        change.warn(
            QString("%1 has more clients than records, so %2 will get none.").arg(user.name).arg(after.shortBy));
    }
}

void releaseInterKmRec(Change& change, const api::InterworkingRelease& request)
{
    const InterworkingRecord& record = findRecord(change.ledger(), request.user, request.secondaryId);
    const QString& name = change.state().user(record.user)->name;
    change.describe(name,
                    QString("The InterKMRec %1 of %2 is free for any of its clients.").arg(record.secondaryId, name));
    if (record.radio != RadioNumber()) {
        warnIfStillHeld(change, record);
        moveRecord(change, record, RadioNumber(), HoldingState::Pending);
    }
}

void deleteInterKmRec(Change& change, const api::InterworkingDelete& request)
{
    const InterworkingRecord& record = findRecord(change.ledger(), request.user, request.secondaryId);
    const QString& name = change.state().user(record.user)->name;
    change.describe(name, QString("The InterKMRec %1 of %2 is deleted.").arg(record.secondaryId, name));
    warnIfStillHeld(change, record);
    eraseRecord(change, record);
}

} // namespace muster::site
