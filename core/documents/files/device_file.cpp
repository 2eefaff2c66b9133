#include "documents/files/device_file.h"

#include "base/error.h"
#include "documents/json/secret_json.h"

namespace muster::documents {
namespace {

constexpr std::string_view deviceFormatField = "muster_device";
constexpr int deviceFormat = 1;

} // namespace

crypto::SecretBytes writeDeviceFile(const DeviceSecrets& secrets)
{
    std::vector<SecretJson> entries;
    for (const auto& [clientId, secret] : secrets) {
        entries.emplace_back().setText("client_id", clientId).setOctets(deviceSecretField, secret.reveal());
    }
    return SecretJson().setInteger(deviceFormatField, deviceFormat).setObjects("enrolments", entries).write();
}

DeviceSecrets readDeviceFile(ByteView file)
{
    const auto json = SecretJson::parse(file, "The device file");
    if (json.integer(deviceFormatField) > deviceFormat) {
        throw Error(ErrorCode::NewerFormat, "The device file was written by a newer version of Muster.",
                    "Run this radio with that version.");
    }
    DeviceSecrets secrets;
    for (const SecretJson& entry : json.objects("enrolments")) {
        secrets.emplace(entry.text("client_id"), entry.secret<DeviceSecret>(deviceSecretField));
    }
    return secrets;
}

} // namespace muster::documents
