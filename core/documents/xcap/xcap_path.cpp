#include "documents/xcap/xcap_path.h"

#include "documents/common/service_names.h"
#include "model/text.h"

#include <QRegularExpression>
#include <QUrl>

namespace muster::documents {
namespace {

constexpr std::string_view groupsAuid = "org.openmobilealliance.groups";
constexpr std::string_view groupKeysAuid = "org.3gpp.MCPTT-GKTP";
constexpr std::string_view groupKeysNode = "/~~/group/list-service/mgktp:GKTPs?xmlns(mgktp=urn:3gpp:ns:mcpttGKTP:1.0)";
constexpr std::string_view initialConfigurationAuid = "org.3gpp.mcptt.ue-init-config";
constexpr std::string_view ueConfigurationAuid = "org.3gpp.mcptt.ue-config";
constexpr std::string_view serviceConfigurationAuid = "org.3gpp.mcptt.service-config";
constexpr const char* serviceConfigurationFile = "service-config.xml";
constexpr qsizetype longestUeId = 256;

std::string pathSegment(const QString& id)
{
    return QUrl::toPercentEncoding(id, ":@").toStdString();
}

std::string pathByGroupId(std::string_view auid, const GroupId& group)
{
    return std::string(auid) + "/global/byGroupID/" + pathSegment(group.text());
}

std::string profileFileName(Service service, int index)
{
    return std::string(serviceNames(service).prefix) + "-user-profile-" + std::to_string(index) + ".xml";
}

template <typename Id>
Id idInPath(const QString& segment)
{
    try {
        return Id::parse(segment);
    } catch (const Error& error) {
        throw Error(ErrorCode::Malformed, error.cause(), error.hint());
    }
}

/// The decoded segments that follow `auid`; none if the path has no such segment.
QStringList segmentsAfter(std::string_view auid, std::string_view text)
{
    QStringList segments;
    for (const QByteArray& raw : QByteArray::fromStdString(std::string(text.substr(0, text.find('?')))).split('/')) {
        segments.append(QUrl::fromPercentEncoding(raw));
    }
    const qsizetype at = segments.indexOf(QString::fromStdString(std::string(auid)));
    return at < 0 ? QStringList() : segments.mid(at + 1);
}

bool namesGroup(const QStringList& segments)
{
    return segments.size() >= 3 && segments[0] == u"global" && segments[1] == u"byGroupID";
}

/// Empty unless the selector is for a child of `list-service`.
QString childOfListService(const QStringList& node)
{
    return node.size() == 4 && node.first(3) == QStringList{"~~", "group", "list-service"} ? node[3] : QString();
}

/// The whole document counts too, since the node is all that it holds.
bool selectsGroupKeys(const QStringList& node)
{
    return node.isEmpty() || childOfListService(node).section(u':', -1) == u"GKTPs";
}

/// Null unless the node is the mark of a temporary group.
GroupId temporaryGroupSelectedBy(const QStringList& node)
{
    static const QRegularExpression mark(
        R"re(^(?:[\w-]+:)?on-network-regrouped\[@temporary-MCPTT-group-ID="(.+)"\]$)re");
    const QString id = mark.match(childOfListService(node)).captured(1);
    return id.isEmpty() ? GroupId() : idInPath<GroupId>(id);
}

bool namesUsersDocument(const QStringList& segments)
{
    return segments.size() == 3 && segments[0] == u"users" && !segments[1].isEmpty();
}

std::optional<XcapPath> profilePath(Service service, const QStringList& segments)
{
    if (!namesUsersDocument(segments)) {
        return std::nullopt;
    }
    const QString& file = segments[2];
    const int index = file.section(u'-', -1).section(u'.', 0, 0).toInt();
    if (!file.isEmpty() && (index < 1 || file.toStdString() != profileFileName(service, index))) {
        return std::nullopt;
    }
    XcapPath path = XcapPath::userProfile(service, idInPath<UserId>(segments[1]));
    path.isFolder = file.isEmpty();
    path.profileIndex = path.isFolder ? 1 : index;
    return path;
}

std::optional<XcapPath> configurationPath(std::string_view text)
{
    std::optional<XcapPath> path;
    QStringList rest = segmentsAfter(initialConfigurationAuid, text);
    if (namesUsersDocument(rest)) {
        const QString owner = rest[1].startsWith(u"sip:") ? rest[1].mid(4) : rest[1];
        path = XcapPath::initialConfiguration(rest[2].isEmpty() ? owner : rest[2]);
    } else if (rest = segmentsAfter(ueConfigurationAuid, text); namesUsersDocument(rest)) {
        path = XcapPath::ueConfiguration(idInPath<UserId>(rest[1]), rest[2]);
    } else if (rest = segmentsAfter(serviceConfigurationAuid, text);
               (rest.size() == 2 || rest.size() == 3) && rest[0] == u"global" &&
               (rest.last().isEmpty() || rest.last() == serviceConfigurationFile)) {
        // An organisation's name may stand before the file's.
        path = XcapPath::serviceConfiguration();
    } else {
        return std::nullopt;
    }
    if (path->ueId.size() > longestUeId) {
        fail(ErrorCode::Malformed, QString("The device's ID is longer than %1 characters.").arg(longestUeId));
    }
    path->isFolder = rest.last().isEmpty();
    return path;
}

std::string pathAtCms(const XcapPath& path)
{
    const auto document = [&path](std::string_view auid, const std::string& folder, const std::string& file) {
        return std::string(auid) + '/' + folder + '/' + (path.isFolder ? "" : file);
    };
    const std::string usersFolder = "users/" + pathSegment(path.user.text());
    const std::string device = pathSegment(path.ueId);
    switch (path.kind) {
    case XcapPath::Kind::InitialConfiguration: return document(initialConfigurationAuid, "users/sip:" + device, device);
    case XcapPath::Kind::UeConfiguration: return document(ueConfigurationAuid, usersFolder, device);
    case XcapPath::Kind::ServiceConfiguration:
        return document(serviceConfigurationAuid, "global", serviceConfigurationFile);
    default:
        return document(serviceNames(path.service).profileAuid, usersFolder,
                        profileFileName(path.service, path.profileIndex));
    }
}

} // namespace

std::string writeXcapPath(const XcapPath& path)
{
    if (path.kind == XcapPath::Kind::GroupDocument) {
        return pathByGroupId(groupsAuid, path.group);
    }
    if (path.kind == XcapPath::Kind::GroupKeys) {
        return pathByGroupId(groupKeysAuid, path.group).append(groupKeysNode);
    }
    if (path.kind == XcapPath::Kind::RegroupMark) {
        return pathByGroupId(groupsAuid, path.group) +
               "/~~/group/list-service/mcpttgi:on-network-regrouped%5B@temporary-MCPTT-group-ID=%22" +
               pathSegment(path.temporaryGroup.text()) + "%22%5D?xmlns(mcpttgi=urn:3gpp:ns:mcpttGroupInfo:1.0)";
    }
    return pathAtCms(path);
}

XcapPath readXcapPath(std::string_view text)
{
    if (const QStringList rest = segmentsAfter(groupKeysAuid, text);
        namesGroup(rest) && selectsGroupKeys(rest.mid(3))) {
        return XcapPath::groupKeys(idInPath<GroupId>(rest[2]));
    }
    if (const QStringList rest = segmentsAfter(groupsAuid, text); namesGroup(rest)) {
        if (rest.size() == 3) {
            return XcapPath::groupDocument(idInPath<GroupId>(rest[2]));
        }
        if (const GroupId temporaryGroup = temporaryGroupSelectedBy(rest.mid(3)); !temporaryGroup.isNull()) {
            return XcapPath::regroupMark(idInPath<GroupId>(rest[2]), temporaryGroup);
        }
    }
    for (const Service service : allServices) {
        if (const auto path = profilePath(service, segmentsAfter(serviceNames(service).profileAuid, text))) {
            return *path;
        }
    }
    if (const auto path = configurationPath(text)) {
        return *path;
    }
    fail(ErrorCode::NotFound,
         QString("%1 is not the path of a group document, a group's keys, a user profile or a configuration document.")
             .arg(quoted(QString::fromStdString(std::string(text)))));
}

} // namespace muster::documents
