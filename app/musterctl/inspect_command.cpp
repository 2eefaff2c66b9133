#include "api/json.h"
#include "app/common/output.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/option_values.h"
#include "documents/common/dialects.h"
#include "documents/common/utf8.h"
#include "documents/kms/kms_response.h"
#include "mikey/explanation.h"
#include "mikey/i_message.h"
#include "mikey/opener.h"
#include "platform/files.h"

namespace muster::app {
namespace {

constexpr std::size_t largestInspectedFile = std::size_t{1} << 20;

crypto::SecretBytes readInspectedFile(const QString& path)
{
    return documents::toUtf8(crypto::SecretBytes::adopt(platform::readFile(path, largestInspectedFile)).reveal());
}

mikey::Opener openerFor(const Arguments& arguments)
{
    const crypto::SecretBytes init = readInspectedFile(arguments.value("--kms"));
    const crypto::SecretBytes keyProv = readInspectedFile(arguments.value("--key-set"));
    const documents::InspectedKms kms = documents::inspectKmsResponses(asText(init.reveal()), asText(keyProv.reveal()));
    return {{kms.certificate}, kms.keySets};
}

/// Runs `check`, and puts the name of the check that fails in front of its cause.
template <typename Check>
auto namingTheCheck(Check check)
{
    try {
        return check();
    } catch (const Error& error) {
        throw Error(error.code(), "Check failed (" + std::string(nameOf(error.code())) + "): " + error.cause(),
                    error.hint());
    }
}

QJsonArray fieldsAsJson(const std::vector<mikey::ExplainedField>& fields)
{
    QJsonArray json;
    for (const mikey::ExplainedField& field : fields) {
        json.append(QJsonObject{{"offset", static_cast<qint64>(field.offset)},
                                {"length", static_cast<qint64>(field.length)},
                                {"payload", field.payload.c_str()},
                                {"field", field.field.c_str()},
                                {"value", field.value.c_str()}});
    }
    return json;
}

void printFields(const std::vector<mikey::ExplainedField>& fields)
{
    TextTable table({"OFFSET", "LENGTH", "PAYLOAD", "FIELD", "VALUE"});
    for (const mikey::ExplainedField& field : fields) {
        table.add({QString::number(field.offset), QString::number(field.length), field.payload.c_str(),
                   field.field.c_str(), field.value.c_str()});
    }
    table.print();
}

std::optional<QString> identityText(const std::optional<std::string>& uri)
{
    return uri ? std::optional(QString::fromStdString(*uri)) : std::nullopt;
}

QStringList groupIdsOf(const mikey::OpenedMessage& message)
{
    QStringList ids;
    for (const std::string& id : message.parameters.groupIds) {
        ids << QString::fromStdString(id);
    }
    return ids;
}

QJsonObject openedAsJson(const mikey::OpenedMessage& message, bool reveal)
{
    QJsonObject json{{"initiator", api::toJson(identityText(message.initiator))},
                     {"responder", api::toJson(identityText(message.responder))},
                     {"csb_id", message.csbId.toHex().c_str()},
                     {"key_id", message.keyId.toHex().c_str()},
                     {"revoked", message.revoked},
                     {"identifier", message.uidForm == mikey::UidForm::Raw ? "uid" : "uid-hex-text"},
                     {"group_ids", api::toJson(groupIdsOf(message))},
                     {"text", QString::fromStdString(message.parameters.text)}};
    if (reveal) {
        json.insert("key", toHex(message.key.reveal()).c_str());
    }
    return json;
}

void printOpened(const mikey::OpenedMessage& message, bool reveal)
{
    const mikey::KeyParameters& parameters = message.parameters;
    TextTable facts;
    facts.add({"Initiator", identityText(message.initiator).value_or("hidden")});
    facts.add({"Responder", identityText(message.responder).value_or("hidden")});
    facts.add({"Identifier",
               message.uidForm == mikey::UidForm::Raw ? "the UID" : "the UID's hex text, as in the softil dialect"});
    facts.add({"Made", isoTime(message.time)});
    facts.add({"CSB ID", message.csbId.toHex().c_str()});
    facts.add({"Key ID", message.keyId.toHex().c_str()});
    facts.add({"Revoked", message.revoked ? "yes" : "no"});
    facts.add({"Activates", parameters.activation ? isoTime(*parameters.activation) : "at once"});
    facts.add({"Expires", parameters.expiry ? isoTime(*parameters.expiry) : "never"});
    facts.add({"Groups", parameters.groupIds.empty() ? "none named" : groupIdsOf(message).join(", ")});
    if (!parameters.text.empty()) {
        facts.add({"Text", QString::fromStdString(parameters.text)});
    }
    if (reveal) {
        facts.add({"Key", toHex(message.key.reveal()).c_str()});
    }
    printLines({{}, "The signature is good, and the key opens."});
    facts.print();
    if (message.revoked && message.key != mikey::SymmetricKey()) {
        printLine("Its Status revokes the key. Alea sends live keys so: if it is the sender, give --dialect alea.");
    }
}

ExitStatus inspectMessage(const Arguments& arguments)
{
    const bool hasKeys = arguments.has("--kms");
    const bool reveal = arguments.has("--reveal");
    const bool asJson = arguments.has("--json");
    if (hasKeys != arguments.has("--key-set") || (reveal && !hasKeys)) {
        fail(ErrorCode::WrongCall, "Opening a message takes both --kms and --key-set.",
             "See `musterctl inspect --help`.");
    }

    const crypto::SecretBytes file = readInspectedFile(arguments.value("FILE"));
    const Bytes message = namingTheCheck([&] { return mikey::decodeMessage(file.reveal()); });
    const auto fields = namingTheCheck([&] { return mikey::explainMessage(message); });
    if (!asJson) {
        printFields(fields);
    }

    QJsonObject json{{"csb_id", mikey::parseMessage(message).header.csbId.toHex().c_str()}};
    if (hasKeys) {
        const mikey::Opener opener = openerFor(arguments);
        const Dialect sender = chosen<Dialect>(arguments, "--dialect").value_or(Dialect::Standard);
        const mikey::Expectations expectations{
            .acceptOwnMessage = true, .zeroStatusIsLive = documents::rulesOf(sender).sendsLiveKeysWithZeroStatus};
        const auto opened = namingTheCheck([&] { return opener.open(message, expectations); });
        if (asJson) {
            json = openedAsJson(opened, reveal);
        } else {
            printOpened(opened, reveal);
        }
    } else {
        printMessage("The signature was not checked. Give --kms and --key-set to verify and open the message.");
    }
    if (asJson) {
        json.insert("fields", fieldsAsJson(fields));
        printJson(json);
    }
    return ExitStatus::Done;
}

} // namespace

Command inspectCommand()
{
    return {"inspect",
            "Explain a MIKEY message field by field, and verify and open it; needs no site",
            {argument("FILE", "The message: binary, base64 or hex"),
             option("--kms", "CERT.xml", "The KMS's response with its certificate"),
             option("--key-set", "KEYS.xml", "The KMS's response with the responder's key set, not wrapped"),
             option("--dialect", "DIALECT", "The sender's; standard unless given").oneOf(choicesOf<Dialect>()),
             flag("--reveal", "Print the key itself")},
            {"musterctl inspect gmk.mikey", "musterctl inspect gmk.mikey --kms init.xml --key-set keyprov.xml --json"},
            inspectMessage};
}

} // namespace muster::app
