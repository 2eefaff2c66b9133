#include "store/site_file.h"

#include "model/text.h"
#include "platform/files.h"
#include "store/sql_values.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace muster::store {
namespace {

// Format 2 adds the URL of a database, and is written only with one.
constexpr int siteFileFormat = 2;
constexpr std::size_t largestSiteFile = 1 << 20;

class SiteFileReader {
public:
    explicit SiteFileReader(QString path) : m_path(std::move(path)) {}

    [[noreturn]] void refuse(const QString& why) const
    {
        fail(ErrorCode::Storage, QString("%1 is damaged: %2.").arg(m_path, why),
             "Mend it, or put back a copy of the site's folder.");
    }

    QString text(const QJsonValue& object, const char* name) const
    {
        if (object[name].toString().isEmpty()) {
            refuse(QString("it has no text \"%1\"").arg(name));
        }
        return object[name].toString();
    }

    template <typename Integer>
    Integer number(const QJsonValue& object, const char* name) const
    {
        const qint64 value = object[name].toInteger();
        if (value < 1 || !std::in_range<Integer>(value)) {
            refuse(QString("\"%1\" is not a number in range").arg(name));
        }
        return static_cast<Integer>(value);
    }

    Bytes octets(const QJsonValue& object, const char* name) const
    {
        const std::string hex = text(object, name).toStdString();
        try {
            return fromHex(hex);
        } catch (const Error&) {
            refuse(QString("\"%1\" is not hexadecimal").arg(name));
        }
    }

private:
    QString m_path;
};

} // namespace

SitePaths::SitePaths(const QString& siteFolder)
    : folder(QDir(siteFolder).absolutePath()),
      siteFile(folder + "/site.json"),
      database(folder + "/site.db"),
      caFile(folder + "/ca.pem"),
      lock(folder + "/lock")
{
}

SiteFile readSiteFile(const SitePaths& paths)
{
    const QFileInfo folder(paths.folder);
    if (!QFileInfo::exists(paths.siteFile) && (!folder.isDir() || folder.isExecutable())) {
        fail(ErrorCode::NotFound, QString("There is no site in %1.").arg(paths.folder),
             "Check the path, or create a site there.");
    }
    return parseSiteFile(platform::readFile(paths.siteFile, largestSiteFile), paths.siteFile);
}

SiteFile parseSiteFile(ByteView content, const QString& source)
{
    const SiteFileReader read(source);
    QJsonParseError error{};
    const QJsonValue json = QJsonDocument::fromJson(QByteArrayView(content).toByteArray(), &error).object();
    if (error.error != QJsonParseError::NoError) {
        read.refuse(error.errorString());
    }
    if (read.number<int>(json, "format") > siteFileFormat) {
        fail(ErrorCode::NewerFormat, source + " was written by a newer Muster.", "Open it with that version.");
    }
    const QJsonValue key = json["site_key"];
    std::vector<Bytes> boxes;
    for (const QJsonArray stored = key["boxes"].toArray(); const QJsonValue box : stored) {
        boxes.push_back(read.octets(box, "sealed"));
    }
    return {.domain = read.text(json, "domain"),
            .listenAddress = read.text(json, "listen_address"),
            .host = read.text(json, "host"),
            .formerHosts = json["former_hosts"].toVariant().toStringList(),
            .sipPort = read.number<quint16>(json, "sip_port"),
            .httpsPort = read.number<quint16>(json, "https_port"),
            .training = json["training"].toBool(),
            .key = WrappedSiteKey{.scrypt = {.cost = read.number<std::uint64_t>(key, "scrypt_n"),
                                             .blockSize = read.number<std::uint32_t>(key, "scrypt_r"),
                                             .parallelism = read.number<std::uint32_t>(key, "scrypt_p")},
                                  .salt = read.octets(key, "salt"),
                                  .sealed = read.octets(key, "sealed"),
                                  .boxes = boxes},
            .databaseUrl = json["database"].toString(),
            .drill = json["drill"].toBool(),
            .isSealed = json["sealed_records"].toBool(),
            .tokenUri = json["token"].toString()};
}

Bytes contentOf(const SiteFile& file)
{
    QJsonArray boxes;
    for (const Bytes& box : file.key.boxes) {
        boxes.append(QJsonObject{{"sealed", QString::fromStdString(toHex(box))}});
    }
    const QJsonObject key{{"boxes", boxes},
                          {"scrypt_n", static_cast<qint64>(file.key.scrypt.cost)},
                          {"scrypt_r", static_cast<qint64>(file.key.scrypt.blockSize)},
                          {"scrypt_p", static_cast<qint64>(file.key.scrypt.parallelism)},
                          {"salt", QString::fromStdString(toHex(file.key.salt))},
                          {"sealed", QString::fromStdString(toHex(file.key.sealed))}};
    QJsonObject json{{"format", file.databaseUrl.isEmpty() ? 1 : siteFileFormat},
                     {"domain", file.domain},
                     {"listen_address", file.listenAddress},
                     {"host", file.host},
                     {"sip_port", file.sipPort},
                     {"https_port", file.httpsPort},
                     {"training", file.training},
                     {"site_key", key},
                     {"sealed_records", file.isSealed},
                     {"former_hosts", QJsonArray::fromStringList(file.formerHosts)}};
    if (!file.databaseUrl.isEmpty()) {
        json.insert("database", file.databaseUrl);
    }
    if (!file.tokenUri.isEmpty()) {
        json.insert("token", file.tokenUri);
    }
    if (file.drill) {
        json.insert("drill", true);
    }
    return copyOf(asBytes(QJsonDocument(json).toJson().toStdString()));
}

void writeSiteFile(const SitePaths& paths, const SiteFile& file)
{
    platform::replacePrivateFile(paths.siteFile, contentOf(file));
}

void saveSharedSiteFile(Database& database, SiteFile file)
{
    file.databaseUrl.clear();
    file.tokenUri.clear();
    database.run(
        "INSERT INTO site_file (one, content) VALUES (1, ?) ON CONFLICT (one) DO UPDATE SET content = excluded.content",
        {toSql(contentOf(file))});
}

SiteFile loadSharedSiteFile(Database& database)
{
    Bytes content;
    fromSql(database.value("SELECT content FROM site_file"), content);
    return parseSiteFile(content, "The database's copy of site.json");
}

} // namespace muster::store
