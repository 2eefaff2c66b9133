#pragma once

#include "crypto/eccsi.h"
#include "crypto/sakke.h"

#include <optional>

// wolfSSL's SAKKE and ECCSI, as a second opinion for tests and benchmarks. It has the shape of our own classes, and
// likewise does its setting up in the constructors. An object is for one thread. Input that wolfSSL cannot load throws
// `Refused`, with wolfSSL's reason.
namespace muster::tests::wolf {

class SakkeKms {
public:
    explicit SakkeKms(const crypto::SakkeMasterSecret& z);

    Bytes publicKey();
    crypto::Rsk issue(ByteView identifier);

private:
    struct State;
    std::shared_ptr<State> m_state;
};

class SakkeSender {
public:
    explicit SakkeSender(ByteView kmsPublicKey);

    /// wolfSSL keeps [b]P + Z of the last identifier, so repeating one is quicker than changing it.
    Bytes encapsulate(const crypto::Ssv& ssv, ByteView identifier);

private:
    struct State;
    std::shared_ptr<State> m_state;
};

class SakkeReceiver {
public:
    SakkeReceiver(ByteView kmsPublicKey, ByteView identifier, const crypto::Rsk& rsk);

    bool hasValidKey();
    /// None if the data fails SAKKE's own check.
    std::optional<crypto::Ssv> decapsulate(ByteView encapsulated);

private:
    struct State;
    std::shared_ptr<State> m_state;
};

class EccsiKms {
public:
    explicit EccsiKms(crypto::Random& random);

    Bytes publicKey();
    crypto::EccsiKeyPair issue(ByteView identifier, crypto::Random& random);

private:
    struct State;
    std::shared_ptr<State> m_state;
};

class EccsiSigner {
public:
    EccsiSigner(ByteView kmsPublicKey, ByteView identifier, const crypto::EccsiKeyPair& pair);

    bool hasValidKey();
    Bytes sign(ByteView message, crypto::Random& random);

private:
    struct State;
    std::shared_ptr<State> m_state;
};

class EccsiVerifier {
public:
    explicit EccsiVerifier(ByteView kmsPublicKey);

    bool verify(ByteView identifier, ByteView message, ByteView signature);

private:
    struct State;
    std::shared_ptr<State> m_state;
};

} // namespace muster::tests::wolf
