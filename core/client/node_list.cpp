#include "client/node_list.h"

#include "base/attempt.h"
#include "transport/sip_message.h"
#include "transport/url.h"

namespace muster::client {

std::string writeNodeList(const std::vector<documents::Enrolment::Node>& nodes)
{
    std::string list;
    for (const documents::Enrolment::Node& node : nodes) {
        list += (list.empty() ? "" : ", ") + transport::nameAddr(node.httpsUrl) +
                ";sip-port=" + std::to_string(node.sipPort);
    }
    return list;
}

std::vector<documents::Enrolment::Node> readNodeList(const transport::Headers& headers)
{
    std::vector<documents::Enrolment::Node> nodes;
    for (const std::string& item : headers.items(nodesHeader)) {
        const auto url = attempt([&] { return transport::Url::parse(transport::uriOf(item)); });
        const quint16 port =
            QByteArray::fromStdString(transport::parameterOf(item, "sip-port").value_or("")).toUShort();
        if (url.ok() && url.value().scheme == "https" && port != 0) {
            nodes.push_back({"https://" + url.value().authority(), url.value().host, port});
        }
    }
    return nodes;
}

} // namespace muster::client
