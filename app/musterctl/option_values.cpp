#include "app/musterctl/option_values.h"

#include "api/requests/operator_requests.h"
#include "app/common/passphrase.h"
#include "base/attempt.h"
#include "platform/files.h"

#include <QFileInfo>

namespace muster::app {

Parameter yesOrNoOption(const QString& name, const QString& help)
{
    return option(name, "yes or no", help).oneOf({"yes", "no"});
}

std::optional<bool> yesOrNo(const Arguments& arguments, const QString& name)
{
    return arguments.has(name) ? std::optional(arguments.value(name) == "yes") : std::nullopt;
}

api::PrivateFile fileAt(const QString& path)
{
    constexpr std::size_t largestFile = 1U << 20U;
    const QString name = QFileInfo(path).fileName();
    const bool isPlain = attempt([&] { return api::PrivateFile(name, Bytes()); }).ok();
    return {isPlain ? name : "file", platform::readFile(path, largestFile)};
}

Parameter newPasswordOption()
{
    return option("--new-password-file", "FILE", "Holds the new password; otherwise MUSTER_NEW_PASSWORD or a prompt");
}

api::PrivateFile newPasswordIn(const Arguments& arguments)
{
    return {api::newPasswordFile, readSecret(arguments, newPasswordSource, Ask::Twice).reveal()};
}

} // namespace muster::app
