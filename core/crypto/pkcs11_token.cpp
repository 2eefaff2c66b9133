#include "crypto/pkcs11_token.h"

#include "crypto/detail/openssl.h"

#include <p11-kit/p11-kit.h>
#include <p11-kit/pin.h>
#include <p11-kit/uri.h>

namespace muster::crypto {
namespace {

/// The object identifier of P-256, in DER.
constexpr std::array<std::uint8_t, 10> p256Identifier{0x06, 0x08, 0x2a, 0x86, 0x48, 0xce, 0x3d, 0x03, 0x01, 0x07};
constexpr std::size_t tokenPointSize = 65;
constexpr std::string_view usualKeyLabel = "Muster";
constexpr CK_BBOOL isSo = CK_TRUE;
constexpr CK_BBOOL isNotSo = CK_FALSE;

using Template = std::vector<CK_ATTRIBUTE>;

// PKCS#11 takes what it only reads through pointers that are not const.
CK_ATTRIBUTE attributeOf(CK_ATTRIBUTE_TYPE type, const void* value, std::size_t size)
{
    return {type, const_cast<void*>(value), size};
}

template <typename Value>
CK_ATTRIBUTE attributeOf(CK_ATTRIBUTE_TYPE type, const Value& value)
{
    return attributeOf(type, &value, sizeof value);
}

[[noreturn]] void failOnToken(const std::string& cause, const char* hint)
{
    throw Error(ErrorCode::NoKey, cause, hint);
}

void requireOfToken(CK_RV result, const char* activity)
{
    if (result != CKR_OK) {
        failOnToken(std::string("The token could not ") + activity + ": " + p11_kit_strerror(result) + '.',
                    "Check the token, its PIN, and that it can do ECDH on P-256.");
    }
}

/// The modules that a URI may mean, loaded and initialised.
class TokenModules {
public:
    explicit TokenModules(const char* path)
    {
        p11_kit_be_quiet();
        if (path == nullptr) {
            CK_FUNCTION_LIST** known = p11_kit_modules_load_and_initialize(0);
            for (CK_FUNCTION_LIST** module = known; module != nullptr && *module != nullptr; ++module) {
                m_modules.push_back(*module);
            }
            std::free(static_cast<void*>(known));
            return;
        }
        CK_FUNCTION_LIST* module = p11_kit_module_load(path, 0);
        if (module == nullptr) {
            failOnToken(std::string("The PKCS#11 module ") + path + " cannot be loaded.", "Check its path.");
        }
        if (const CK_RV result = p11_kit_module_initialize(module); result != CKR_OK) {
            p11_kit_module_release(module);
            requireOfToken(result, "start");
        }
        m_modules.push_back(module);
    }
    ~TokenModules()
    {
        for (CK_FUNCTION_LIST* module : m_modules) {
            p11_kit_module_finalize(module);
            p11_kit_module_release(module);
        }
    }
    TokenModules(const TokenModules&) = delete;
    TokenModules& operator=(const TokenModules&) = delete;

    const std::vector<CK_FUNCTION_LIST*>& all() const { return m_modules; }

private:
    std::vector<CK_FUNCTION_LIST*> m_modules;
};

using TokenUri = detail::Owned<P11KitUri, p11_kit_uri_free>;

TokenUri parsedTokenUri(const std::string& text)
{
    TokenUri uri(p11_kit_uri_new());
    if (p11_kit_uri_parse(text.c_str(), P11_KIT_URI_FOR_ANY, uri.get()) != P11_KIT_URI_OK ||
        p11_kit_uri_any_unrecognized(uri.get()) != 0) {
        throw Error(ErrorCode::InvalidValue, "That is not a PKCS#11 URI.",
                    "Write it like pkcs11:token=muster?pin-source=/etc/muster/pin.");
    }
    return uri;
}

/// Its session ends with its modules.
class TokenSession final : public BoxKey {
public:
    TokenSession(const std::string& uri, TokenKey::IfMissing ifMissing)
        : m_uri(parsedTokenUri(uri)), m_modules(p11_kit_uri_get_module_path(m_uri.get()))
    {
        const CK_SLOT_ID slot = findToken();
        const bool mayGenerate = ifMissing == TokenKey::IfMissing::Generate;
        requireOfToken(m_module->C_OpenSession(slot, CKF_SERIAL_SESSION | (mayGenerate ? CKF_RW_SESSION : 0UL), nullptr,
                                               nullptr, &m_session),
                       "open a session");
        logIn();
        m_private = find(CKO_PRIVATE_KEY);
        m_public = find(CKO_PUBLIC_KEY);
        if (m_private == CK_INVALID_HANDLE && mayGenerate) {
            generate();
        } else if (m_private == CK_INVALID_HANDLE || m_public == CK_INVALID_HANDLE) {
            failOnToken("The token " + m_label + " does not have the site's key pair.",
                        "Check that it is the right one.");
        }
    }

    const std::string& label() const { return m_label; }

    // Most tokens put the point in a DER octet string, whose head comes before it.
    Bytes publicKey() const override
    {
        const SecretBytes point = valueOf(m_public, CKA_EC_POINT);
        return copyOf(point.reveal().last(std::min(point.size(), tokenPointSize)));
    }

    SecretBytes agreeWith(ByteView otherPublicKey) const override
    {
        static constexpr CK_OBJECT_CLASS secretKey = CKO_SECRET_KEY;
        static constexpr CK_KEY_TYPE generic = CKK_GENERIC_SECRET;
        static constexpr CK_ULONG size = tokenPointSize / 2;
        Bytes point = copyOf(otherPublicKey);
        CK_ECDH1_DERIVE_PARAMS parameters{CKD_NULL, 0, nullptr, point.size(), point.data()};
        CK_MECHANISM mechanism{CKM_ECDH1_DERIVE, &parameters, sizeof parameters};
        Template wanted{attributeOf(CKA_CLASS, secretKey),   attributeOf(CKA_KEY_TYPE, generic),
                        attributeOf(CKA_VALUE_LEN, size),    attributeOf(CKA_TOKEN, isNotSo),
                        attributeOf(CKA_SENSITIVE, isNotSo), attributeOf(CKA_EXTRACTABLE, isSo)};
        CK_OBJECT_HANDLE shared = CK_INVALID_HANDLE;
        requireOfToken(m_module->C_DeriveKey(m_session, &mechanism, m_private, wanted.data(), wanted.size(), &shared),
                       "derive a key");
        return valueOf(shared, CKA_VALUE);
    }

private:
    CK_SLOT_ID findToken()
    {
        constexpr CK_ULONG mostSlots = 256;
        std::vector<CK_SLOT_ID> found;
        for (CK_FUNCTION_LIST* module : m_modules.all()) {
            std::array<CK_SLOT_ID, mostSlots> slots{};
            CK_ULONG count = slots.size();
            count = module->C_GetSlotList(CK_TRUE, slots.data(), &count) == CKR_OK ? count : 0;
            for (const CK_SLOT_ID slot : std::span(slots).first(count)) {
                if (CK_TOKEN_INFO info{}; module->C_GetTokenInfo(slot, &info) == CKR_OK &&
                                          (info.flags & CKF_TOKEN_INITIALIZED) != 0 &&
                                          p11_kit_uri_match_token_info(m_uri.get(), &info) != 0) {
                    found.push_back(slot);
                    m_module = module;
                    m_label = asText(ByteView(info.label, p11_kit_space_strlen(info.label, sizeof info.label)));
                }
            }
        }
        // A PIN that is tried on the wrong token counts towards locking it.
        if (found.size() != 1) {
            failOnToken(found.empty() ? "No token that is present matches the URI." : "Several tokens match the URI.",
                        "Check that it is plugged in, and name it by its token or serial.");
        }
        return found.front();
    }

    SecretBytes pin() const
    {
        const char* source = p11_kit_uri_get_pin_source(m_uri.get());
        if (const char* value = p11_kit_uri_get_pin_value(m_uri.get()); value != nullptr || source == nullptr) {
            return SecretBytes(asBytes(value != nullptr ? value : ""));
        }
        constexpr std::string_view scheme = "file:";
        const char* path = std::string_view(source).starts_with(scheme) ? source + scheme.size() : source;
        const detail::Owned<P11KitPin, p11_kit_pin_unref> read(
            p11_kit_pin_file_callback(path, m_uri.get(), "", P11_KIT_PIN_FLAGS_USER_LOGIN, nullptr));
        if (!read) {
            failOnToken(std::string("The PIN cannot be read from ") + path + '.',
                        "Check the path and its permissions.");
        }
        std::size_t size = 0;
        const unsigned char* octets = p11_kit_pin_get_value(read.get(), &size);
        const std::string_view text = asText(ByteView(octets, size));
        return SecretBytes(asBytes(text.substr(0, text.find_first_of("\r\n"))));
    }

    void logIn() const
    {
        if (SecretBytes given = pin(); !given.empty()) {
            const CK_RV result = m_module->C_Login(m_session, CKU_USER, given.writable().data(), given.size());
            requireOfToken(result == CKR_USER_ALREADY_LOGGED_IN ? CKR_OK : result, "take the PIN");
        }
    }

    Template nameOfKeyPair() const
    {
        Template name;
        for (const CK_ATTRIBUTE_TYPE type : {CKA_LABEL, CKA_ID}) {
            if (const CK_ATTRIBUTE* given = p11_kit_uri_get_attribute(m_uri.get(), type)) {
                name.push_back(*given);
            }
        }
        return name.empty() ? Template{attributeOf(CKA_LABEL, usualKeyLabel.data(), usualKeyLabel.size())} : name;
    }

    CK_OBJECT_HANDLE find(CK_OBJECT_CLASS kind) const
    {
        Template wanted = nameOfKeyPair();
        wanted.push_back(attributeOf(CKA_CLASS, kind));
        CK_OBJECT_HANDLE found = CK_INVALID_HANDLE;
        CK_ULONG count = 0;
        requireOfToken(m_module->C_FindObjectsInit(m_session, wanted.data(), wanted.size()), "look for its key");
        requireOfToken(m_module->C_FindObjects(m_session, &found, 1, &count), "look for its key");
        m_module->C_FindObjectsFinal(m_session);
        return count > 0 ? found : CK_INVALID_HANDLE;
    }

    void generate()
    {
        Template ofPublic = nameOfKeyPair();
        Template ofPrivate = ofPublic;
        ofPublic.insert(ofPublic.end(), {attributeOf(CKA_TOKEN, isSo), attributeOf(CKA_EC_PARAMS, p256Identifier)});
        ofPrivate.insert(ofPrivate.end(),
                         {attributeOf(CKA_TOKEN, isSo), attributeOf(CKA_PRIVATE, isSo), attributeOf(CKA_DERIVE, isSo),
                          attributeOf(CKA_SENSITIVE, isSo), attributeOf(CKA_EXTRACTABLE, isNotSo)});
        CK_MECHANISM mechanism{CKM_EC_KEY_PAIR_GEN, nullptr, 0};
        requireOfToken(m_module->C_GenerateKeyPair(m_session, &mechanism, ofPublic.data(), ofPublic.size(),
                                                   ofPrivate.data(), ofPrivate.size(), &m_public, &m_private),
                       "make a key pair");
    }

    SecretBytes valueOf(CK_OBJECT_HANDLE object, CK_ATTRIBUTE_TYPE type) const
    {
        constexpr std::size_t largestValue = 256;
        SecretBytes buffer(largestValue);
        CK_ATTRIBUTE attribute = attributeOf(type, buffer.writable().data(), buffer.size());
        requireOfToken(m_module->C_GetAttributeValue(m_session, object, &attribute, 1), "give out a value");
        return SecretBytes(buffer.reveal().first(std::min<std::size_t>(attribute.ulValueLen, largestValue)));
    }

    TokenUri m_uri;
    TokenModules m_modules;
    CK_FUNCTION_LIST* m_module = nullptr;
    std::string m_label;
    CK_SESSION_HANDLE m_session = CK_INVALID_HANDLE;
    CK_OBJECT_HANDLE m_private = CK_INVALID_HANDLE;
    CK_OBJECT_HANDLE m_public = CK_INVALID_HANDLE;
};

} // namespace

TokenKey TokenKey::open(const std::string& uri, IfMissing ifMissing)
{
    auto session = std::make_unique<TokenSession>(uri, ifMissing);
    return {session->label(), std::move(session)};
}

} // namespace muster::crypto
