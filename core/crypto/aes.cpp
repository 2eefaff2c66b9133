#include "crypto/aes.h"

#include "crypto/detail/openssl.h"

#include <openssl/evp.h>

#include <limits>

namespace muster::crypto {
namespace {

constexpr std::size_t longestGcmNonce = 128;
constexpr std::size_t keyWrapUnit = 8;

const EVP_CIPHER* fetchCipher(const char* name)
{
    return detail::require(EVP_CIPHER_fetch(nullptr, name, nullptr));
}

const EVP_CIPHER* cipherFitting(ByteView key, std::initializer_list<const EVP_CIPHER*> ciphers)
{
    for (const EVP_CIPHER* cipher : ciphers) {
        if (key.size() == static_cast<std::size_t>(EVP_CIPHER_get_key_length(cipher))) {
            return cipher;
        }
    }
    throw Error(ErrorCode::InvalidKey, "A key of " + std::to_string(key.size()) + " octets does not fit the cipher.");
}

enum class Direction { Decrypt, Encrypt };

class AesOperation {
public:
    static AesOperation gcm(Direction direction, ByteView key, ByteView nonce, ByteView associatedData)
    {
        static const EVP_CIPHER* const aes128 = fetchCipher("AES-128-GCM");
        static const EVP_CIPHER* const aes256 = fetchCipher("AES-256-GCM");
        if (nonce.empty() || nonce.size() > longestGcmNonce) {
            throw Error(ErrorCode::InvalidValue, "An AES-GCM nonce must have 1 to 128 octets.");
        }
        AesOperation operation(cipherFitting(key, {aes128, aes256}), direction);
        operation.control(EVP_CTRL_AEAD_SET_IVLEN, nonce.size(), nullptr);
        operation.start(key, nonce);
        detail::require(operation.update(associatedData, nullptr) ? 1 : 0);
        return operation;
    }

    static AesOperation cbc(Direction direction, ByteView key, ByteView iv)
    {
        static const EVP_CIPHER* const aes128 = fetchCipher("AES-128-CBC");
        if (iv.size() != aesBlockSize) {
            throw Error(ErrorCode::InvalidValue, "An AES-CBC IV must have 16 octets.");
        }
        AesOperation operation(cipherFitting(key, {aes128}), direction);
        operation.start(key, iv);
        detail::require(EVP_CIPHER_CTX_set_padding(operation.m_context.get(), 0));
        return operation;
    }

    static AesOperation keyWrap(Direction direction, ByteView key)
    {
        static const EVP_CIPHER* const aes128 = fetchCipher("AES-128-WRAP");
        static const EVP_CIPHER* const aes256 = fetchCipher("AES-256-WRAP");
        AesOperation operation(cipherFitting(key, {aes128, aes256}), direction);
        operation.start(key, {});
        return operation;
    }

    /// False if the input is not whole blocks, or fails its integrity check.
    bool run(ByteView input, std::span<std::uint8_t> output)
    {
        // No mode here holds anything back for the end.
        std::array<std::uint8_t, aesBlockSize> rest{};
        int written = 0;
        return update(input, output.data()) &&
               detail::succeeded(EVP_CipherFinal_ex(m_context.get(), rest.data(), &written));
    }

    void control(int command, std::size_t size, std::uint8_t* data)
    {
        detail::require(EVP_CIPHER_CTX_ctrl(m_context.get(), command, static_cast<int>(size), data));
    }

private:
    AesOperation(const EVP_CIPHER* cipher, Direction direction) : m_context(detail::require(EVP_CIPHER_CTX_new()))
    {
        detail::require(
            EVP_CipherInit_ex2(m_context.get(), cipher, nullptr, nullptr, static_cast<int>(direction), nullptr));
    }

    void start(ByteView key, ByteView iv)
    {
        constexpr int sameDirection = -1;
        detail::require(EVP_CipherInit_ex2(m_context.get(), nullptr, key.data(), iv.data(), sameDirection, nullptr));
    }

    bool update(ByteView input, std::uint8_t* output)
    {
        if (input.size() > std::numeric_limits<int>::max() - aesBlockSize) {
            throw Error(ErrorCode::TooLarge, "AES cannot take 2 GiB or more at once.");
        }
        int written = 0;
        return input.empty() || detail::succeeded(EVP_CipherUpdate(m_context.get(), output, &written, input.data(),
                                                                   static_cast<int>(input.size())));
    }

    detail::Owned<EVP_CIPHER_CTX, EVP_CIPHER_CTX_free> m_context;
};

[[noreturn]] void refuseCiphertext()
{
    throw Error(ErrorCode::CannotDecrypt, "The encrypted data is damaged, or was made under another key.");
}

} // namespace

Bytes aesGcmSeal(ByteView key, ByteView nonce, ByteView plaintext, ByteView associatedData)
{
    AesOperation operation = AesOperation::gcm(Direction::Encrypt, key, nonce, associatedData);
    Bytes sealed(plaintext.size() + gcmTagSize);
    detail::require(operation.run(plaintext, sealed) ? 1 : 0);
    operation.control(EVP_CTRL_AEAD_GET_TAG, gcmTagSize, sealed.data() + plaintext.size());
    return sealed;
}

SecretBytes aesGcmOpen(ByteView key, ByteView nonce, ByteView sealed, ByteView associatedData)
{
    AesOperation operation = AesOperation::gcm(Direction::Decrypt, key, nonce, associatedData);
    if (sealed.size() < gcmTagSize) {
        refuseCiphertext();
    }
    Bytes tag = copyOf(sealed.last(gcmTagSize));
    operation.control(EVP_CTRL_AEAD_SET_TAG, tag.size(), tag.data());
    SecretBytes plaintext(sealed.size() - gcmTagSize);
    if (!operation.run(sealed.first(plaintext.size()), plaintext.writable())) {
        refuseCiphertext();
    }
    return plaintext;
}

Bytes aesCbcEncrypt(ByteView key, ByteView iv, ByteView plaintext)
{
    Bytes ciphertext(plaintext.size());
    if (!AesOperation::cbc(Direction::Encrypt, key, iv).run(plaintext, ciphertext)) {
        throw Error(ErrorCode::InvalidValue, "AES-CBC without padding takes only whole blocks of 16 octets.");
    }
    return ciphertext;
}

SecretBytes aesCbcDecrypt(ByteView key, ByteView iv, ByteView ciphertext)
{
    SecretBytes plaintext(ciphertext.size());
    if (!AesOperation::cbc(Direction::Decrypt, key, iv).run(ciphertext, plaintext.writable())) {
        refuseCiphertext();
    }
    return plaintext;
}

Bytes aesKeyWrap(ByteView wrappingKey, ByteView key)
{
    if (key.size() < 2 * keyWrapUnit || key.size() % keyWrapUnit != 0) {
        throw Error(ErrorCode::InvalidValue, "AES key wrap takes a multiple of 8 octets, and at least 16.");
    }
    Bytes wrapped(key.size() + keyWrapUnit);
    detail::require(AesOperation::keyWrap(Direction::Encrypt, wrappingKey).run(key, wrapped) ? 1 : 0);
    return wrapped;
}

SecretBytes aesKeyUnwrap(ByteView wrappingKey, ByteView wrapped)
{
    AesOperation operation = AesOperation::keyWrap(Direction::Decrypt, wrappingKey);
    if (wrapped.size() < 3 * keyWrapUnit || wrapped.size() % keyWrapUnit != 0) {
        refuseCiphertext();
    }
    SecretBytes key(wrapped.size() - keyWrapUnit);
    if (!operation.run(wrapped, key.writable())) {
        refuseCiphertext();
    }
    return key;
}

} // namespace muster::crypto
