#include "radio/device_secret.h"

#include "base/error.h"
#include "platform/files.h"

#include <QFileInfo>

namespace muster::radio {
namespace {

constexpr std::size_t largestDeviceFile = 1U << 20U;

documents::DeviceSecrets deviceSecretsIn(const QString& path)
{
    if (!QFileInfo::exists(path)) {
        return {};
    }
    const auto content = crypto::SecretBytes::adopt(platform::readFile(path, largestDeviceFile));
    try {
        return documents::readDeviceFile(content.reveal());
    } catch (const Error& error) {
        throw Error(error.code(), "Cannot use " + path.toStdString() + ". " + error.cause(),
                    error.hint().empty()
                        ? "Put back a copy of it, or have the member locked out, reinstated and enrolled anew."
                        : error.hint());
    }
}

} // namespace

documents::DeviceSecret deviceSecretOf(const QString& enrolmentPath, const std::string& clientId,
                                       crypto::Random& random)
{
    const QFileInfo enrolment(enrolmentPath);
    const QString path =
        (enrolment.exists() ? enrolment.canonicalFilePath() : enrolment.absoluteFilePath()) + ".device";
    documents::DeviceSecrets secrets = deviceSecretsIn(path);
    if (!secrets.contains(clientId)) {
        secrets.emplace(clientId, random.secret<documents::DeviceSecret>());
        platform::replacePrivateFile(path, documents::writeDeviceFile(secrets).reveal());
    }
    return secrets.at(clientId);
}

} // namespace muster::radio
