#include "site/ledger/stored_settings.h"
#include "site/operators/requests/request_rows.h"
#include "site/services/https/configuration_documents.h"

#include <QRegularExpression>
#include <QStringDecoder>

namespace muster::site {
namespace {

using api::ConfigurationDocument;

QString titleOfDocument(ConfigurationDocument document)
{
    return (document == ConfigurationDocument::Ue ? "UE" : nameOf(document)) + " configuration";
}

struct HandsetSetting {
    QString api::HandsetSettings::* stored;
    std::optional<QString> api::HandsetsSet::* given;
    const char* title;
    const char* form;
    const char* hint;
};

QStringList applyHandsetSettings(api::HandsetSettings& settings, const api::HandsetsSet& request)
{
    using Stored = api::HandsetSettings;
    using Given = api::HandsetsSet;
    constexpr const char* apnForm = R"((?=.{1,100}$)[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*)";
    constexpr const char* apnHint = "Write it in letters, digits, hyphens and dots, as the mobile operator gives it.";
    static constexpr std::array<HandsetSetting, 5> table{
        {{&Stored::plmn, &Given::plmn, "PLMN", "[0-9]{5,6}",
          "Write the MCC and the MNC as five or six digits, such as 00101."},
         {&Stored::apn, &Given::apn, "access point name for the MC services", apnForm, apnHint},
         {&Stored::coreApn, &Given::coreApn, "access point name for keys and documents", apnForm, apnHint},
         {&Stored::identityApn, &Given::identityApn, "access point name for signing in", apnForm, apnHint},
         {&Stored::clientId, &Given::clientId, "client ID", "[!-~]{1,200}", "Write it in ASCII, with no spaces."}}};

    QStringList changes;
    for (const HandsetSetting& setting : table) {
        const QString value = (request.*setting.given).value_or(settings.*setting.stored).trimmed();
        if (!QRegularExpression(QRegularExpression::anchoredPattern(setting.form)).match(value).hasMatch()) {
            fail(ErrorCode::InvalidValue, QString("%1 cannot be the %2.").arg(quoted(value), setting.title),
                 setting.hint);
        }
        if (std::exchange(settings.*setting.stored, value) != value) {
            changes.append(QString("The %1 is now %2.").arg(setting.title, value));
        }
    }
    return changes;
}

std::pair<ConfigurationDocument, QString> checkedUpload(const api::PrivateFile& file)
{
    const QByteArrayView octets(file.reveal());
    QStringDecoder decode(QStringConverter::encodingForData(octets, u'<').value_or(QStringConverter::Utf8),
                          QStringConverter::Flag::Stateless);
    const QString text = decode(octets);
    try {
        if (decode.hasError()) {
            throw Error(ErrorCode::Malformed, "The document is not in UTF-8.", "Save it in that encoding.");
        }
        return {configurationDocumentOf(documents::checkMasterDocument(text.toStdString())), text};
    } catch (const Error& error) {
        throw Error(error.code(), file.name().toStdString() + ": " + error.cause(), error.hint());
    }
}

void warnOfOtherServers(Change& change, const QString& uploaded)
{
    using Initial = documents::InitialConfiguration;
    const Initial theirs = documents::readInitialConfiguration(uploaded.toStdString());
    const Initial own = ownInitialConfiguration(change.ledger());
    for (const auto address :
         {&Initial::tokenEndpoint, &Initial::kmsUrl, &Initial::gmsUri, &Initial::gmsXcapRoot, &Initial::cmsXcapRoot}) {
        if (theirs.*address != own.*address) {
            change.warn(
                QString("The uploaded initial configuration sends handsets to %1, where the site's own has %2.")
                    .arg(quoted(QString::fromStdString(theirs.*address)), QString::fromStdString(own.*address)));
        }
    }
}

api::HandsetsView showHandsets(const Ledger& ledger, const api::HandsetsShow& /*request*/)
{
    using documents::XcapPath;
    StoredHandsets stored = handsetSettingsOf(ledger.state());
    api::HandsetsView view{
        .settings = static_cast<const api::HandsetSettings&>(stored),
        .address = QString::fromStdString(ledger.storage().httpsUrl() + std::string(documents::xcapRootPath) +
                                          documents::writeXcapPath(XcapPath::initialConfiguration("UEID"))),
        .initialConfiguration = QString::fromStdString(configurationAt(ledger, XcapPath::initialConfiguration({})))};
    for (const auto document :
         {ConfigurationDocument::Initial, ConfigurationDocument::Ue, ConfigurationDocument::Service}) {
        if (!stored.uploaded(document).isEmpty()) {
            view.uploaded.append(document);
        }
    }
    return view;
}

void setHandsets(Change& change, const api::HandsetsSet& request)
{
    StoredHandsets stored = handsetSettingsOf(change.state());
    QStringList changes = applyHandsetSettings(stored, request);
    const bool changesSettings = !changes.isEmpty();
    for (const ConfigurationDocument document : request.removeDocuments) {
        if (!std::exchange(stored.uploaded(document), {}).isEmpty()) {
            changes.append(QString("The site makes its own %1 again.").arg(titleOfDocument(document)));
        }
    }
    QList<ConfigurationDocument> taken;
    for (const api::PrivateFile& file : request.files) {
        const auto [document, text] = checkedUpload(file);
        if (taken.contains(document)) {
            fail(ErrorCode::InvalidValue, QString("Two of the files are each the %1.").arg(titleOfDocument(document)),
                 "Give one of each kind at most.");
        }
        taken.append(document);
        stored.uploaded(document) = text;
        changes.append(QString("Handsets get the %1 from %2.").arg(titleOfDocument(document), file.name()));
    }
    storeSettings(change, stored);
    change.describe(change.domain(),
                    changes.isEmpty() ? "The handsets' settings stay as they are." : changes.join(u' '));

    const QString& initial = stored.uploaded(ConfigurationDocument::Initial);
    if (taken.contains(ConfigurationDocument::Initial)) {
        warnOfOtherServers(change, initial);
    }
    if (changesSettings && !initial.isEmpty()) {
        change.warn("Handsets get the uploaded initial configuration, which these settings do not change.");
    }
}

} // namespace

std::vector<RequestRow> handsetRequests()
{
    return {row(showHandsets), row(setHandsets)};
}

} // namespace muster::site
