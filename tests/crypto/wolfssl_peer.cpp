#include "tests/crypto/wolfssl_peer.h"

// The other headers take the sizes of their structures from this one.
#include <wolfssl/options.h>
#include <wolfssl/wolfcrypt/cryptocb.h>
#include <wolfssl/wolfcrypt/eccsi.h>
#include <wolfssl/wolfcrypt/error-crypt.h>
#include <wolfssl/wolfcrypt/sakke.h>

#include <mutex>

namespace muster::tests::wolf {
namespace {

constexpr int randomDevice = 1;
constexpr int withPointPrefix = 0;
constexpr int checkThePoint = 0;

void require(int result)
{
    if (result != 0) {
        throw Error(ErrorCode::Refused, std::string("wolfSSL says: ") + wc_GetErrorString(result) + '.');
    }
}

word16 sizeOf(ByteView bytes)
{
    if (bytes.size() > 0xffff) {
        throw Error(ErrorCode::TooLarge, "wolfSSL is given 65,535 octets at most.");
    }
    return static_cast<word16>(bytes.size());
}

/// What `write(data, &size)` puts into a buffer of that capacity.
template <typename Write>
Bytes written(std::size_t capacity, Write write)
{
    Bytes bytes(capacity);
    word32 size = sizeOf(bytes);
    require(write(bytes.data(), &size));
    bytes.resize(size);
    return bytes;
}

/// Draws from one of our sources, so that a test's seed decides wolfSSL's numbers too.
struct Generator : WC_RNG {
    explicit Generator(crypto::Random& from) : WC_RNG{}, source(from) { devId = randomDevice; }

    static int serve(int /*device*/, wc_CryptoInfo* request, void* /*context*/)
    {
        if (request->algo_type != WC_ALGO_TYPE_RNG) {
            return CRYPTOCB_UNAVAILABLE;
        }
        static_cast<Generator*>(request->rng.rng)->source.fill({request->rng.out, request->rng.sz});
        return 0;
    }

    crypto::Random& source;
};

void start()
{
    static std::once_flag started;
    std::call_once(started, [] {
        require(wolfCrypt_Init());
        require(wc_CryptoCb_RegisterDevice(randomDevice, Generator::serve, nullptr));
    });
}

using Point = std::unique_ptr<ecc_point, decltype(&wc_ecc_del_point)>;

Point newPoint()
{
    Point point(wc_ecc_new_point(), wc_ecc_del_point);
    require(point ? 0 : MEMORY_E);
    return point;
}

struct SakkeState {
    SakkeState()
    {
        start();
        require(wc_InitSakkeKey_ex(&key, crypto::SakkeMasterSecret::size, ECC_SAKKE_1, nullptr, INVALID_DEVID));
    }
    SakkeState(const SakkeState&) = delete;
    SakkeState& operator=(const SakkeState&) = delete;
    ~SakkeState() { wc_FreeSakkeKey(&key); }

    void trust(ByteView z) { require(wc_ImportSakkePublicKey(&key, z.data(), sizeOf(z), checkThePoint)); }

    Bytes encodedPoint()
    {
        return written(crypto::sakkePointSize, [this](byte* data, word32* size) {
            return wc_EncodeSakkeRsk(&key, point.get(), data, size, withPointPrefix);
        });
    }

    SakkeKey key{};
    Point point = newPoint();
};

struct EccsiState {
    EccsiState()
    {
        start();
        require(mp_init(&ssk));
        require(wc_InitEccsiKey(&key, nullptr, INVALID_DEVID));
    }
    EccsiState(const EccsiState&) = delete;
    EccsiState& operator=(const EccsiState&) = delete;
    ~EccsiState() { wc_FreeEccsiKey(&key); }

    void trust(ByteView kpak) { require(wc_ImportEccsiPublicKey(&key, kpak.data(), sizeOf(kpak), checkThePoint)); }

    /// Sets HS, from the identifier and `pvt`.
    void identify(ByteView identifier)
    {
        std::array<byte, WC_MAX_DIGEST_SIZE> hs{};
        byte size = WC_MAX_DIGEST_SIZE;
        require(wc_HashEccsiId(&key, WC_HASH_TYPE_SHA256, identifier.data(), sizeOf(identifier), pvt.get(), hs.data(),
                               &size));
        require(wc_SetEccsiHash(&key, hs.data(), size));
    }

    EccsiKey key{};
    mp_int ssk{};
    Point pvt = newPoint();
};

} // namespace

struct SakkeKms::State : SakkeState {};

SakkeKms::SakkeKms(const crypto::SakkeMasterSecret& z) : m_state(std::make_shared<State>())
{
    require(wc_ImportSakkePrivateKey(&m_state->key, z.reveal().data(), sizeOf(z.reveal())));
}

Bytes SakkeKms::publicKey()
{
    require(wc_MakeSakkePublicKey(&m_state->key, m_state->point.get()));
    return m_state->encodedPoint();
}

crypto::Rsk SakkeKms::issue(ByteView identifier)
{
    require(wc_MakeSakkeRsk(&m_state->key, identifier.data(), sizeOf(identifier), m_state->point.get()));
    return crypto::Rsk(m_state->encodedPoint());
}

struct SakkeSender::State : SakkeState {};

SakkeSender::SakkeSender(ByteView kmsPublicKey) : m_state(std::make_shared<State>())
{
    m_state->trust(kmsPublicKey);
}

Bytes SakkeSender::encapsulate(const crypto::Ssv& ssv, ByteView identifier)
{
    require(wc_SetSakkeIdentity(&m_state->key, identifier.data(), sizeOf(identifier)));
    Bytes hint = copyOf(ssv.reveal());
    Bytes encapsulated(crypto::sakkePointSize);
    word16 size = sizeOf(encapsulated);
    require(wc_MakeSakkeEncapsulatedSSV(&m_state->key, WC_HASH_TYPE_SHA256, hint.data(), sizeOf(hint),
                                        encapsulated.data(), &size));
    encapsulated.resize(size);
    append(encapsulated, hint);
    return encapsulated;
}

struct SakkeReceiver::State : SakkeState {
    Bytes identifier;
};

SakkeReceiver::SakkeReceiver(ByteView kmsPublicKey, ByteView identifier, const crypto::Rsk& rsk)
    : m_state(std::make_shared<State>())
{
    State& state = *m_state;
    state.trust(kmsPublicKey);
    state.identifier = copyOf(identifier);
    require(wc_DecodeSakkeRsk(&state.key, rsk.reveal().data(), sizeOf(rsk.reveal()), state.point.get()));
    require(wc_SetSakkeRsk(&state.key, state.point.get(), nullptr, 0));
    require(wc_SetSakkeIdentity(&state.key, identifier.data(), sizeOf(identifier)));
}

bool SakkeReceiver::hasValidKey()
{
    State& state = *m_state;
    int valid = 0;
    require(
        wc_ValidateSakkeRsk(&state.key, state.identifier.data(), sizeOf(state.identifier), state.point.get(), &valid));
    return valid != 0;
}

std::optional<crypto::Ssv> SakkeReceiver::decapsulate(ByteView encapsulated)
{
    require(encapsulated.size() == crypto::sakkeEncapsulatedSize ? 0 : BUFFER_E);
    const ByteView r = encapsulated.first(crypto::sakkePointSize);
    crypto::Ssv ssv(encapsulated.last(crypto::Ssv::size));
    const int result = wc_DeriveSakkeSSV(&m_state->key, WC_HASH_TYPE_SHA256, ssv.writable().data(),
                                         sizeOf(ssv.reveal()), r.data(), sizeOf(r));
    if (result == SAKKE_VERIFY_FAIL_E) {
        return std::nullopt;
    }
    require(result);
    return ssv;
}

struct EccsiKms::State : EccsiState {};

EccsiKms::EccsiKms(crypto::Random& random) : m_state(std::make_shared<State>())
{
    Generator generator(random);
    require(wc_MakeEccsiKey(&m_state->key, &generator));
}

Bytes EccsiKms::publicKey()
{
    return written(crypto::eccsiPointSize, [this](byte* data, word32* size) {
        return wc_ExportEccsiPublicKey(&m_state->key, data, size, withPointPrefix);
    });
}

crypto::EccsiKeyPair EccsiKms::issue(ByteView identifier, crypto::Random& random)
{
    State& state = *m_state;
    Generator generator(random);
    require(wc_MakeEccsiPair(&state.key, &generator, WC_HASH_TYPE_SHA256, identifier.data(), sizeOf(identifier),
                             &state.ssk, state.pvt.get()));
    const auto ssk = [&](byte* data, word32* size) { return wc_EncodeEccsiSsk(&state.key, &state.ssk, data, size); };
    const auto pvt = [&](byte* data, word32* size) {
        return wc_EncodeEccsiPvt(&state.key, state.pvt.get(), data, size, withPointPrefix);
    };
    return {crypto::Ssk(written(crypto::Ssk::size, ssk)), written(crypto::eccsiPointSize, pvt)};
}

struct EccsiSigner::State : EccsiState {
    Bytes identifier;
};

EccsiSigner::EccsiSigner(ByteView kmsPublicKey, ByteView identifier, const crypto::EccsiKeyPair& pair)
    : m_state(std::make_shared<State>())
{
    State& state = *m_state;
    state.trust(kmsPublicKey);
    state.identifier = copyOf(identifier);
    require(wc_DecodeEccsiSsk(&state.key, pair.ssk.reveal().data(), sizeOf(pair.ssk.reveal()), &state.ssk));
    require(wc_DecodeEccsiPvt(&state.key, pair.pvt.data(), sizeOf(pair.pvt), state.pvt.get()));
    require(wc_SetEccsiPair(&state.key, &state.ssk, state.pvt.get()));
    state.identify(identifier);
}

bool EccsiSigner::hasValidKey()
{
    State& state = *m_state;
    int valid = 0;
    require(wc_ValidateEccsiPair(&state.key, WC_HASH_TYPE_SHA256, state.identifier.data(), sizeOf(state.identifier),
                                 &state.ssk, state.pvt.get(), &valid));
    return valid != 0;
}

Bytes EccsiSigner::sign(ByteView message, crypto::Random& random)
{
    Generator generator(random);
    return written(crypto::eccsiSignatureSize, [&](byte* data, word32* size) {
        return wc_SignEccsiHash(&m_state->key, &generator, WC_HASH_TYPE_SHA256, message.data(), sizeOf(message), data,
                                size);
    });
}

struct EccsiVerifier::State : EccsiState {};

EccsiVerifier::EccsiVerifier(ByteView kmsPublicKey) : m_state(std::make_shared<State>())
{
    m_state->trust(kmsPublicKey);
}

bool EccsiVerifier::verify(ByteView identifier, ByteView message, ByteView signature)
{
    State& state = *m_state;
    require(wc_DecodeEccsiPvtFromSig(&state.key, signature.data(), sizeOf(signature), state.pvt.get()));
    state.identify(identifier);
    int verified = 0;
    require(wc_VerifyEccsiHash(&state.key, WC_HASH_TYPE_SHA256, message.data(), sizeOf(message), signature.data(),
                               sizeOf(signature), &verified));
    return verified != 0;
}

} // namespace muster::tests::wolf
