#pragma once

#include "mikey/keys.h"
#include "transport/mime.h"

#include <libxml/tree.h>

#include <map>
#include <memory>

namespace muster::tests::handset {

/// Throws `Refused`, with that sentence, unless the condition holds.
void require(bool condition, const std::string& otherwise);

/// A node of a document, read by XPath. The prefixes are those at the top of xml.cpp, so a wrong namespace finds
/// nothing.
class Xml {
public:
    explicit Xml(const std::string& text);
    explicit Xml(std::shared_ptr<xmlDoc> document);

    std::vector<Xml> all(const std::string& path) const;
    bool has(const std::string& path) const { return !all(path).empty(); }
    /// Of the first match, which must exist.
    std::string text(const std::string& path = ".") const;
    std::vector<std::string> texts(const std::string& path) const;
    /// Canonical XML 1.0 of this element.
    std::string canonical() const;
    /// Of an attribute.
    void setValue(const std::string& value) const;
    /// Puts XML content in this element's place.
    void replaceWith(const std::string& content) const;

private:
    Xml(std::shared_ptr<xmlDoc> document, xmlNode* node) : m_document(std::move(document)), m_node(node) {}

    std::shared_ptr<xmlDoc> m_document;
    xmlNode* m_node = nullptr;
};

/// The XML parts of a message, by media type.
using Bodies = std::map<std::string, Xml>;

/// The protection of XML in SIP under one CSK (TS 33.180 clause 9.3). With no CSK, everything is in clear.
class Protection {
public:
    Protection() = default;
    /// Makes a new CSK.
    Protection(const std::string& user, crypto::Random& random);

    const mikey::SymmetricKey& csk() const { return m_csk; }
    mikey::KeyId cskId() const { return m_cskId; }

    /// A child of `mcptt-Params`. The wrapper is "URI", "String" or "Boolean".
    std::string element(const std::string& name, const std::string& wrapper, const std::string& value) const;
    /// The value of an attribute that holds a URI.
    std::string uri(const std::string& value) const;
    /// Makes these the message's body, with a signature for each XML part.
    void sign(transport::SipMessage& message, std::vector<transport::BodyPart> parts) const;
    /// Throws unless each XML part is signed under this CSK or, if there is none, nothing is signed or encrypted.
    Bodies open(const transport::SipMessage& message) const;

private:
    std::string keyInfo() const;
    std::string signatureOf(const transport::BodyPart& part) const;
    void verify(const transport::BodyPart& part, const Xml& signatures) const;
    void decrypt(const Xml& body) const;
    std::string plaintextOf(const std::string& keyName, ByteView iv, ByteView sealed) const;

    /// Null in clear.
    crypto::Random* m_random = nullptr;
    mikey::SymmetricKey m_csk;
    mikey::KeyId m_cskId;
    std::string m_keyName;
    Bytes m_confidentialityKey;
    Bytes m_integrityKey;
};

} // namespace muster::tests::handset
