#include "documents/poc_settings.h"

#include "documents/detail/xml_parser.h"
#include "documents/detail/xml_values.h"
#include "documents/detail/xml_writer.h"

namespace muster::documents {
namespace {

using detail::XmlElement;

constexpr std::string_view pocSettingsNamespace = "urn:oma:params:xml:ns:poc:poc-settings";
constexpr std::string_view mcsSettingsNamespace = "urn:3gpp:mcsSettings:1.0";

AnswerMode answerModeIn(const XmlElement& element)
{
    const std::string mode = element.value();
    if (mode != "automatic" && mode != "manual") {
        element.refuse("is neither automatic nor manual");
    }
    return mode == "automatic" ? AnswerMode::Automatic : AnswerMode::Manual;
}

} // namespace

std::string writePocSettings(const PocSettings& settings)
{
    detail::XmlWriter xml;
    xml.open("poc-settings").attribute("xmlns", pocSettingsNamespace).attribute("xmlns:s", mcsSettingsNamespace);
    xml.open("entity").attribute("id", settings.clientId);
    if (settings.answerMode) {
        const bool automatic = settings.answerMode == AnswerMode::Automatic;
        xml.open("am-settings").element("answer-mode", automatic ? "automatic" : "manual").close();
    }
    if (settings.profileIndex) {
        xml.open("s:selected-user-profile-index")
            .element("s:user-profile-index", std::to_string(*settings.profileIndex));
    }
    return xml.finish();
}

PocSettings readPocSettings(std::string_view xml)
{
    const XmlElement root = detail::parseXml(xml, "The settings body", detail::smallDocument);
    detail::expectRoot(root, pocSettingsNamespace, "poc-settings");
    const XmlElement entity = root.child("entity");
    PocSettings settings{.clientId = entity.requiredAttribute("id")};
    if (const auto answering = entity.find("am-settings")) {
        settings.answerMode = answerModeIn(answering->child("answer-mode"));
    }
    if (const auto selected = entity.find(mcsSettingsNamespace, "selected-user-profile-index")) {
        settings.profileIndex = detail::integerIn<int>(selected->find("user-profile-index").value_or(*selected));
    }
    return settings;
}

} // namespace muster::documents
