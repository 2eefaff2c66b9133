#include "app/common/output.h"
#include "app/muster-radio/commands.h"
#include "app/muster-radio/one_shot_radio.h"
#include "model/text.h"
#include "radio/state_file.h"
#include "radio/voice.h"

#include <QJsonObject>

namespace muster::app {
namespace {

ExitStatus talkOnce(const Arguments& arguments)
{
    const QString path = arguments.value("FILE");
    const documents::Enrolment enrolment = radio::readEnrolmentFile(path);
    const radio::RadioState state = radio::StateFile(path, enrolment.clientId).load();
    if (!state.kms) {
        fail(ErrorCode::NoKey, "This radio has not yet reached its site.", "Start it with `muster-radio run`.");
    }
    const GroupId group = groupCalled(arguments.value("GROUP"), state, enrolment);
    const std::string text = arguments.value("TEXT").toStdString();

    crypto::SystemRandom random;
    const Bytes packet = radio::talk(state, enrolment.user, group, asBytes(text), SystemClock().now(), random,
                                     arguments.has("--floor") ? radio::Channel::FloorControl : radio::Channel::Media);
    if (!media::groupOfClearPacket(packet).empty()) {
        printMessage(QString("%1 is IN CLEAR: anybody can read this packet.").arg(nameOfGroup(group, state)));
    }
    printLine(QString::fromStdString(toBase64(packet)));
    return ExitStatus::Done;
}

Bytes packetIn(QString text)
{
    // Editors and mail programs add invisible characters, which are not part of the input.
    text.removeIf([](QChar c) { return c.isSpace() || c.category() == QChar::Other_Format; });
    if (text.isEmpty()) {
        fail(ErrorCode::Malformed, "The packet is empty.", "Give what `muster-radio talk` printed.");
    }
    try {
        return fromBase64(text.toStdString());
    } catch (const Error&) {
        fail(ErrorCode::Malformed, "The packet is not base64.", "Give all that `muster-radio talk` printed.");
    }
}

ExitStatus listenOnce(const Arguments& arguments)
{
    const radio::RadioState state = radio::readStoredState(arguments.value("FILE"));
    const radio::Heard heard = radio::listen(state, packetIn(arguments.value("PACKET")), SystemClock().now());
    const QString text = QString::fromUtf8(asText(heard.payload));
    if (heard.inClear) {
        printMessage(
            QString("%1 is IN CLEAR: anybody could have read or sent this.").arg(nameOfGroup(heard.group, state)));
    }
    if (arguments.has("--json")) {
        printJson(QJsonObject{{"group", heard.group.text()},
                              {"channel", heard.channel == radio::Channel::Media ? "media" : "floor"},
                              {"in_clear", heard.inClear},
                              {"text", text},
                              {"payload", QString::fromStdString(toHex(heard.payload))}});
    } else {
        printLines(text.split(u'\n'));
    }
    return ExitStatus::Done;
}

} // namespace

Command talkCommand()
{
    return {.name = "talk",
            .summary = "Prints a packet in base64, protected under a key that the radio has stored",
            .parameters = {argument("FILE", "The radio's enrolment file"),
                           argument("GROUP", "A group or regroup, by name or ID"), argument("TEXT", "The payload"),
                           flag("--floor", "Floor control (SRTCP) in place of media (SRTP)")},
            .examples = {"muster-radio talk engine1.radio \"Harbour Fire\" mayday"},
            .run = talkOnce};
}

Command listenCommand()
{
    return {.name = "listen",
            .summary = "Opens a packet with the keys that the radio has stored, and prints its text",
            .parameters = {argument("FILE", "The radio's enrolment file"), argument("PACKET", "What `talk` printed"),
                           flag("--json", "Print JSON")},
            .examples = {"muster-radio listen medic4.radio \"$(muster-radio talk engine1.radio fire mayday)\""},
            .run = listenOnce};
}

} // namespace muster::app
