#include "documents/sip/partner_note.h"

#include "documents/detail/xml_encryption.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_values.h"

namespace muster::documents {
namespace {

using detail::XmlElement;
using detail::XmlWriter;

void writeCardOfNote(XmlWriter& xml, const std::optional<CardUpdate>& card)
{
    if (card) {
        xml.element("card", writeCardUpdate(*card));
    }
}

std::optional<CardUpdate> cardInNote(const XmlElement& element)
{
    const auto card = element.find("card");
    return card ? std::optional(readCardUpdate(card->value())) : std::nullopt;
}

void writeNoteContent(XmlWriter& xml, const Greeting& greeting)
{
    xml.open("greeting")
        .attribute("news", detail::booleanText(greeting.hasNews))
        .attribute("may-be-copy", detail::booleanText(greeting.mayBeCopy))
        .element("probe", toHex(greeting.probe));
    writeCardOfNote(xml, greeting.card);
}

void writeNoteContent(XmlWriter& xml, const SharedGroups& shared)
{
    xml.open("shared-groups").element("proof", toHex(shared.proof));
    writeCardOfNote(xml, shared.card);
    for (const SharedGroups::Group& group : shared.groups) {
        xml.open("group").attribute("uri", group.id.utf8()).attribute("members", std::to_string(group.memberCount));
        xml.attribute("temporary-group", group.temporaryGroup.utf8());
        xml.attribute("taken", detail::booleanText(group.isTaken)).element("name", group.name.toStdString()).close();
    }
}

void writeNoteContent(XmlWriter& xml, const NewKeyRequest& wish)
{
    xml.open("new-key").attribute("temporary-group", wish.temporaryGroup.utf8());
    xml.attribute("revoke", detail::booleanText(wish.remedy == Remedy::Revoke));
    for (const mikey::GmkId key : wish.keys) {
        xml.element("exposed", key.toHex());
    }
}

void writeNoteContent(XmlWriter& xml, const NewSpk& spk)
{
    xml.element("new-spk", toHex(spk.message));
}

bool noteFlag(const XmlElement& element, std::string_view attribute)
{
    return detail::toBoolean(element, element.attribute(attribute).value_or("false"));
}

SharedGroups readSharedGroups(const XmlElement& element)
{
    SharedGroups shared{.proof = detail::hexIn(element.child("proof")), .card = cardInNote(element)};
    for (const XmlElement& group : element.children("group")) {
        const auto temporaryGroup = group.attribute("temporary-group");
        shared.groups.push_back(
            {detail::toId<GroupId>(group, group.requiredAttribute("uri")), detail::nameIn(group.find("name")),
             detail::integerIn<int>(group, group.requiredAttribute("members")),
             temporaryGroup ? detail::toId<GroupId>(group, *temporaryGroup) : GroupId(), noteFlag(group, "taken")});
    }
    return shared;
}

NewKeyRequest readNewKeyRequest(const XmlElement& element)
{
    NewKeyRequest wish{.temporaryGroup = detail::toId<GroupId>(element, element.requiredAttribute("temporary-group")),
                       .remedy = noteFlag(element, "revoke") ? Remedy::Revoke : Remedy::Replace};
    for (const XmlElement& key : element.children("exposed")) {
        wish.keys.push_back(mikey::GmkId::fromHex(key.value()));
    }
    return wish;
}

} // namespace

std::string writeStamp(const Stamp& stamp)
{
    XmlWriter xml;
    xml.open("stamp").attribute("xmlns", partnerNamespace).attribute("from", stamp.from).attribute("to", stamp.to);
    xml.attribute("request", stamp.request).attribute("time", detail::dateTimeText(stamp.time));
    return xml.attribute("run", stamp.run).attribute("sequence", std::to_string(stamp.sequence)).finish();
}

Stamp readStamp(std::string_view xml)
{
    const XmlElement root = detail::parseXml(xml, "The stamp", detail::smallDocument);
    detail::expectRoot(root, partnerNamespace, "stamp");
    return {
        root.requiredAttribute("from"),    root.requiredAttribute("to"),
        root.requiredAttribute("request"), detail::toInstant(root, root.requiredAttribute("time")),
        root.requiredAttribute("run"),     detail::integerIn<std::int64_t>(root, root.requiredAttribute("sequence"))};
}

std::string writePartnerNote(const PartnerNote& note, const Encryption& encryption)
{
    XmlWriter content(XmlWriter::Fragment);
    std::visit([&content](const auto& typed) { writeNoteContent(content, typed); }, note);
    XmlWriter xml;
    xml.open("note").attribute("xmlns", partnerNamespace);
    detail::writeEncryptedContent(xml, content.finishSecret().reveal(), encryption);
    return xml.finish();
}

PartnerNote readPartnerNote(std::string_view xml, const ProtectionKeys& keys)
{
    const XmlElement root = detail::parseXml(xml, "The partner's note", detail::largeDocument);
    detail::expectRoot(root, partnerNamespace, "note");
    for (const XmlElement& element : detail::inClear(root, &keys).children()) {
        if (element.is(partnerNamespace, "greeting")) {
            return Greeting{detail::hexIn(element.child("probe")), noteFlag(element, "news"),
                            noteFlag(element, "may-be-copy"), cardInNote(element)};
        }
        if (element.is(partnerNamespace, "shared-groups")) {
            return readSharedGroups(element);
        }
        if (element.is(partnerNamespace, "new-key")) {
            return readNewKeyRequest(element);
        }
        if (element.is(partnerNamespace, "new-spk")) {
            return NewSpk{detail::hexIn(element)};
        }
    }
    throw Error(ErrorCode::Unsupported, "The partner's note is of a kind that this site does not know.");
}

} // namespace muster::documents
