#include "documents/sip/poc_settings.h"

#include "documents/detail/xml_writer.h"

namespace muster::documents {
namespace {

constexpr std::string_view pocSettingsNamespace = "urn:oma:params:xml:ns:poc:poc-settings";
constexpr std::string_view mcsSettingsNamespace = "urn:3gpp:mcsSettings:1.0";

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

} // namespace muster::documents
