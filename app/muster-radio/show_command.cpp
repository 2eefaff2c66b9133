#include "app/common/output.h"
#include "app/muster-radio/commands.h"
#include "mikey/derivations.h"
#include "radio/state_file.h"
#include "radio/state_json.h"

#include <cstdio>

namespace muster::app {
namespace {

using radio::KeyUse;
using radio::RadioState;

// Written directly, since the usual printing would copy the secrets into Qt strings, which are not wiped.
void printSecretJson(const documents::SecretJson& json)
{
    crypto::SecretBytes text = json.write();
    if (!asText(text.reveal()).ends_with('\n')) {
        text.append(asBytes("\n"));
    }
    std::setvbuf(stdout, nullptr, _IONBF, 0);
    if (std::fwrite(text.reveal().data(), 1, text.size(), stdout) != text.size()) {
        fail(ErrorCode::File, "Cannot write the result.");
    }
}

QStringList idAndCheckValue(const radio::GroupKey& gmk)
{
    return {QString::fromStdString(gmk.id.toHex()), QString::fromStdString(mikey::checkValue(gmk.key.reveal()))};
}

QStringList idAndCheckValue(const radio::RegroupKey& rgk)
{
    return {QString::fromStdString(rgk.id.toHex()), QString::fromStdString(mikey::checkValue(rgk.seed.reveal()))};
}

QString describeUse(const RadioState& state, const radio::GroupKey& key, Instant now)
{
    switch (state.useOf(key, now)) {
    case KeyUse::Scheduled: return "scheduled for " + isoTime(*key.activation);
    case KeyUse::Active: return key.expiry ? "active until " + isoTime(*key.expiry) : "active";
    default: return "superseded, listening until " + isoTime(*state.supersessionOf(key, now) + radio::listeningGrace);
    }
}

/// What follows the state of each of the group's keys.
QString describeTerms(const radio::JoinedGroup& group)
{
    return QString(group.affiliated ? "" : "; not affiliated") + (group.receiveOnly ? "; receive-only" : "") +
           (group.leaving ? "; left, finishing a call" : "") + (group.inClear ? "; the group is IN CLEAR" : "");
}

void printKeySets(const RadioState& state)
{
    const mikey::KeyPeriods periods = state.kms->periods();
    TextTable table({"KMS KEYS FOR", "FROM", "UNTIL"});
    for (const mikey::KeySet& set : state.keySets) {
        table.add({QString::fromStdString(set.uri), isoTime(periods.startOf(set.periodNumber)),
                   isoTime(periods.startOf(set.periodNumber + 1))});
    }
    printLine();
    table.print();
}

void printGroups(const RadioState& state, Instant now)
{
    printLine();
    if (state.groups.empty()) {
        printLine("It is in no group.");
        return;
    }
    TextTable table({"GROUP", "ID", "KEY", "CHECK", "PURPOSE", "STATE"});
    for (const radio::JoinedGroup& group : state.groups) {
        const QStringList names{group.name, group.id.text()};
        bool hasKey = false;
        for (const radio::GroupKey& key : state.groupKeys) {
            if (key.group == group.id && state.useOf(key, now) != KeyUse::Spent) {
                table.add(names + idAndCheckValue(key)
                          << radio::nameOfPurpose(key) << describeUse(state, key, now) + describeTerms(group));
                hasKey = true;
            }
        }
        if (!hasKey) {
            table.add(names + QStringList{"-", "-", "-", "no key" + describeTerms(group)});
        }
    }
    table.print();
}

void printRegroups(const RadioState& state, Instant now)
{
    if (state.regroups.empty()) {
        return;
    }
    TextTable table({"REGROUP", "ID", "KEY", "CHECK", "KEYING", "PRECONFIGURED GROUP"});
    for (const radio::JoinedRegroup& regroup : state.regroups) {
        QStringList key{"no key", "-"};
        if (const radio::RegroupKey* rgk = state.currentRgk(regroup.id)) {
            key = idAndCheckValue(*rgk);
        } else if (const auto* gmk = state.currentGmk(regroup.preconfiguredGroup, now); gmk && !regroup.seeded) {
            key = idAndCheckValue(*gmk);
        }
        table.add(QStringList{regroup.name, regroup.id.text()} + key +
                  QStringList{regroup.seeded ? "seeded" : "inherited", regroup.preconfiguredGroup.text()});
    }
    printLine();
    table.print();
}

void printSignalling(const RadioState& state, Instant now)
{
    QStringList lines;
    for (const radio::Musik& key : state.musiks) {
        if (!state.isSpent(key, now)) {
            lines << QString("MuSiK %1, for %2")
                         .arg(QString::fromStdString(key.id.toHex()),
                              key.group.isNull() ? "all multicast signalling" : key.group.text());
        }
    }
    for (const documents::Announcement& bearer : state.bearers) {
        lines << QString::fromStdString("Bearer " + bearer.tmgi + " at " + bearer.address);
    }
    if (state.interKmRec) {
        lines << QString::fromStdString("InterKMRec " + toHex(state.interKmRec->secondaryId) + " of " +
                                        toHex(state.interKmRec->primaryId));
    }
    if (!state.interSd.empty()) {
        lines << counted(std::ssize(state.interSd), "InterSD message") + "; --json has the payloads";
    }
    if (!lines.isEmpty()) {
        printLines(QStringList(QString()) + lines);
    }
}

ExitStatus showRadio(const Arguments& arguments)
{
    const QString path = arguments.value("FILE");
    const documents::Enrolment enrolment = radio::readEnrolmentFile(path);
    const RadioState state = radio::StateFile(path, enrolment.clientId).load();
    const Instant now = SystemClock().now();

    if (const bool reveal = arguments.has("--reveal"); reveal || arguments.has("--json")) {
        printSecretJson(
            radio::reportState(enrolment.user, state, now, reveal ? radio::Reveal::Yes : radio::Reveal::No));
        return ExitStatus::Done;
    }
    printLine(QString("%1 (%2)").arg(enrolment.name, enrolment.user.text()).trimmed());
    if (!state.kms) {
        printLine("It has not yet reached its site. Start it with `muster-radio run`.");
        return ExitStatus::Done;
    }
    printKeySets(state);
    printGroups(state, now);
    printRegroups(state, now);
    printSignalling(state, now);
    return ExitStatus::Done;
}

} // namespace

Command showCommand()
{
    return {.name = "show",
            .summary = "Shows the keys that a radio has stored, whether it runs or not",
            .parameters = {argument("FILE", "The radio's enrolment file"), flag("--json", "Print JSON"),
                           flag("--reveal", "Print JSON with the secrets, to check another implementation against")},
            .examples = {"muster-radio show engine1.radio", "muster-radio show engine1.radio --json --reveal"},
            .run = showRadio};
}

} // namespace muster::app
