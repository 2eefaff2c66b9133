#include "documents/tokens/access_token.h"
#include "documents/tokens/openid.h"
#include "tests/support/runner.h"
#include "tests/support/seeded_random.h"

#include <QCryptographicHash>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QMessageAuthenticationCode>

#include <cjose/cjose.h>

namespace muster::documents {
namespace {

using namespace std::chrono_literals;
using ForeignKey = std::shared_ptr<cjose_jwk_t>;

constexpr const char* tokenIssuer = "https://idms.example.org";
constexpr Instant tokenTime{1'768'471'200s};

AccessToken annsToken()
{
    return {.issuer = tokenIssuer,
            .subject = "ann",
            .clientId = "radio 1",
            .issuedAt = tokenTime,
            .expiresAt = tokenTime + 1h,
            .scopes = scopesFor(std::array{Service::Mcptt, Service::Mcdata}),
            .ids = {{Service::Mcptt, UserId::parse("ann@example.org")},
                    {Service::Mcvideo, UserId::parse("zoë@example.org")}}};
}

QJsonObject leastClaims()
{
    return {{"iss", tokenIssuer},
            {"exp", qint64{unixSeconds(tokenTime + 1h)}},
            {"client_id", "radio 1"},
            {"scope", "openid 3gpp:mcptt:key_management_server"},
            {"mcptt_id", "sip:ann@EXAMPLE.org"}};
}

std::string jwtPart(const QByteArray& octets)
{
    return octets.toBase64(QByteArray::Base64UrlEncoding | QByteArray::OmitTrailingEquals).toStdString();
}

std::string signedPart(const QString& algorithm, const QJsonObject& claims)
{
    return jwtPart(QJsonDocument(QJsonObject{{"alg", algorithm}}).toJson()) + '.' +
           jwtPart(QJsonDocument(claims).toJson());
}

ForeignKey foreignRsaKey(std::size_t bits)
{
    return {cjose_jwk_create_RSA_random(bits, nullptr, 0, nullptr), cjose_jwk_release};
}

std::string publicJwkOf(const ForeignKey& key)
{
    return std::unique_ptr<char, cjose_dealloc_fn_t>(cjose_jwk_to_json(key.get(), false, nullptr), cjose_get_dealloc())
        .get();
}

std::string foreignToken(const ForeignKey& key, const char* algorithm, const QJsonObject& claims)
{
    const std::shared_ptr<cjose_header_t> header(cjose_header_new(nullptr), cjose_header_release);
    cjose_header_set(header.get(), CJOSE_HDR_ALG, algorithm, nullptr);
    const std::string json = QJsonDocument(claims).toJson().toStdString();
    const std::shared_ptr<cjose_jws_t> jws(
        cjose_jws_sign(key.get(), header.get(), asBytes(json).data(), json.size(), nullptr), cjose_jws_release);
    const char* compact = nullptr;
    if (!cjose_jws_export(jws.get(), &compact, nullptr)) {
        qFatal("cjose cannot sign with %s", algorithm);
    }
    return compact;
}

} // namespace

class AccessTokenTest : public QObject {
    Q_OBJECT

private slots:
    void aTokenComesBackAsItWasSignedAlsoAfterTheKeyWasStored()
    {
        const TokenSigner restored(m_signer.privateKey());

        QCOMPARE(m_verifier.verify(m_signer.sign(annsToken()), tokenTime), annsToken());
        QCOMPARE(m_verifier.verify(restored.sign(annsToken()), tokenTime), annsToken());
        QCOMPARE(restored.publicKey(), m_signer.publicKey());
    }

    void thePublishedKeyIsNamedByItsThumbprintAndHasNoPrivatePart()
    {
        QJsonObject jwk = QJsonDocument::fromJson(m_signer.publicKey().c_str()).object();

        QCOMPARE(jwk.take("kid").toString().toStdString(), m_signer.keyId());
        QCOMPARE(jwk.keys(), QStringList({"crv", "kty", "x", "y"}));
        QCOMPARE(m_signer.keyId(), jwtPart(QCryptographicHash::hash(QJsonDocument(jwk).toJson(QJsonDocument::Compact),
                                                                    QCryptographicHash::Sha256)));
    }

    void keysWithLeadingZerosKeepTheirLength()
    {
        int withLeadingZero = 0;
        for (int round = 0; round < 400; ++round) {
            const TokenSigner signer = TokenSigner::generate(m_random);
            const QJsonDocument jwk = QJsonDocument::fromJson(signer.publicKey().c_str());
            const Bytes point = fromBase64(jwk["x"].toString().toStdString());
            QCOMPARE(point.size(), 32U);
            withLeadingZero += point[0] == 0 ? 1 : 0;
            const TokenVerifier verifier({{tokenIssuer, signer.publicKey()}});
            QCOMPARE(verifier.verify(signer.sign(annsToken()), tokenTime).subject, "ann");
        }
        QVERIFY(withLeadingZero > 0);
    }

    void aTokenRunsOutAfterTheLeeway()
    {
        const std::string jwt = m_signer.sign(annsToken());

        QCOMPARE(m_verifier.verify(jwt, tokenTime + 1h + 29s).subject, "ann");
        QVERIFY_FAILS(Expired, m_verifier.verify(jwt, tokenTime + 1h + 30s));
    }

    void anotherKeyOrIssuerIsNotTrustedAndIsNeverToldOfExpiry()
    {
        const TokenSigner partner = TokenSigner::generate(m_random);
        const TokenVerifier both({{tokenIssuer, m_signer.publicKey()}, {"https://partner", partner.publicKey()}});
        AccessToken partners = annsToken();
        partners.issuer = "https://partner";

        QCOMPARE(both.verify(partner.sign(partners), tokenTime), partners);
        QVERIFY_FAILS(Unauthenticated, both.verify(partner.sign(annsToken()), tokenTime));
        QVERIFY_FAILS(Unauthenticated, both.verify(partner.sign(annsToken()), tokenTime + 2h));
        QVERIFY_FAILS(Unauthenticated, m_verifier.verify(m_signer.sign(partners), tokenTime));
    }

    void anUnsignedTokenIsRefused()
    {
        for (const char* algorithm : {"none", "None", "ES256", ""}) {
            const std::string start = signedPart(algorithm, leastClaims());
            for (const std::string& end : {std::string(), std::string("."), '.' + jwtPart(QByteArray(64, '\0'))}) {
                QVERIFY_FAILS(Unauthenticated, m_verifier.verify(start + end, tokenTime));
            }
        }
    }

    void thePublicKeyDoesNotServeAsAnHmacKey()
    {
        const std::string start = signedPart("HS256", leastClaims());
        const QByteArray mac =
            QMessageAuthenticationCode::hash(start.c_str(), m_signer.publicKey().c_str(), QCryptographicHash::Sha256);

        QVERIFY_FAILS(Unauthenticated, m_verifier.verify(start + '.' + jwtPart(mac), tokenTime));
    }

    void aDamagedTokenIsRefused()
    {
        const std::string jwt = m_signer.sign(annsToken());
        // The last character has bits that belong to no octet.
        for (std::size_t at = 0; at + 1 < jwt.size(); ++at) {
            std::string changed = jwt;
            changed[at] = jwt[at] == 'A' ? 'B' : 'A';
            QVERIFY_FAILS(Unauthenticated, m_verifier.verify(changed, tokenTime));
            QVERIFY_FAILS(Unauthenticated, m_verifier.verify(jwt.substr(0, at), tokenTime));
        }
        QVERIFY_FAILS(Unauthenticated, m_verifier.verify(jwt + "\xff", tokenTime));
        QVERIFY_FAILS(Unauthenticated, m_verifier.verify(jwt + ".AA", tokenTime));
    }

    void anRsaIssuerIsTakenWithRs256AloneAndItsClaimsAreChecked()
    {
        const ForeignKey key = foreignRsaKey(2048);
        const TokenVerifier verifier({{tokenIssuer, publicJwkOf(key)}});
        const auto verifyWith = [&](const char* claim, const QJsonValue& value) {
            QJsonObject claims = leastClaims();
            claims.insert(claim, value);
            return verifier.verify(foreignToken(key, "RS256", claims), tokenTime);
        };

        QCOMPARE(verifyWith("aud", "any").require(Service::Mcptt, Function::Kms).text(), "sip:ann@example.org");
        QVERIFY_FAILS(Unauthenticated, verifier.verify(foreignToken(key, "PS256", leastClaims()), tokenTime));
        QVERIFY_FAILS(Unauthenticated, verifier.verify(m_signer.sign(annsToken()), tokenTime));
        QVERIFY_FAILS(Unauthenticated, verifyWith("exp", QJsonValue::Undefined));
        QVERIFY_FAILS(Unauthenticated, verifyWith("exp", "never"));
        QVERIFY_FAILS(Unauthenticated, verifyWith("nbf", qint64{unixSeconds(tokenTime + 1min)}));
        QVERIFY_FAILS(Unauthenticated, verifyWith("mcptt_id", "tel:112"));
        QVERIFY_FAILS(Expired, verifyWith("exp", std::numeric_limits<qint64>::min()));
    }

    void timesMayHaveAFractionAndASingleValueMayBeAList()
    {
        const ForeignKey key = foreignRsaKey(2048);
        const TokenVerifier verifier({{tokenIssuer, publicJwkOf(key)}}, OutsideClaims{"mcptt_id"});
        const auto now = static_cast<double>(unixSeconds(tokenTime));
        QJsonObject claims{{"iss", tokenIssuer},
                           {"iat", now - 0.5},
                           {"nbf", now - 0.5},
                           {"exp", now + 60.75},
                           {"scope", QJsonArray{"openid 3gpp:mc:ptt_service"}},
                           {"mcptt_id", QJsonArray{"sip:ann@example.org"}}};

        const AccessToken token = verifier.verify(foreignToken(key, "RS256", claims), tokenTime);
        QCOMPARE(token.expiresAt, tokenTime + 1min);
        QCOMPARE(token.require(Service::Mcptt, Function::Service).text(), "sip:ann@example.org");

        claims["mcptt_id"] = QJsonArray{"sip:ann@example.org", "sip:bob@example.org"};
        QVERIFY_FAILS(Unauthenticated, verifier.verify(foreignToken(key, "RS256", claims), tokenTime));
    }

    void aTokensLifeMayBeWrittenAsText()
    {
        const auto lifeOf = [](const std::string& value) {
            return readTokenAnswer(R"({"access_token":"t","token_type":"Bearer","expires_in":)" + value + '}')
                .expiresIn;
        };

        QCOMPARE(lifeOf(R"("3599")"), 3599s);
        QCOMPARE(lifeOf("3599.5"), 3599s);
        QCOMPARE(lifeOf("-1e300"), 0s);
        QVERIFY_FAILS(Malformed, lifeOf(R"("soon")"));
    }

    void unfitKeysAreRefused()
    {
        for (const std::string& jwk :
             {std::string(), std::string(R"({"kty":"oct","k":"c2VjcmV0"})"), publicJwkOf(foreignRsaKey(1024))}) {
            QVERIFY_FAILS(InvalidKey, TokenVerifier({{tokenIssuer, jwk}}));
        }
        for (const Bytes& scalar : {Bytes(), Bytes(31, 1), Bytes(32, 0), Bytes(32, 0xff)}) {
            QVERIFY_FAILS(InvalidKey, TokenSigner(crypto::SecretBytes(scalar)));
        }
    }

    void aServiceNeedsBothItsScopeAndAnId()
    {
        AccessToken token = annsToken();
        QCOMPARE(token.require(Service::Mcptt, Function::Gms).text(), "sip:ann@example.org");
        QVERIFY_FAILS(InsufficientScope, token.require(Service::Mcvideo, Function::Gms));
        QVERIFY_FAILS(InsufficientScope, token.require(Service::Mcdata, Function::Gms));

        token.scopes = {"3gpp:mc:ptt_service", "3gpp:mcptt:config_management_server"};
        QVERIFY(token.allows(Service::Mcptt, Function::Service) && token.allows(Service::Mcptt, Function::Cms));
        QVERIFY_FAILS(InsufficientScope, token.require(Service::Mcptt, Function::Kms));
        QVERIFY_FAILS(InsufficientScope, token.require(Service::Mcvideo, Function::Cms));
    }

    void theTokenEndpointsAnswersAreWrittenAndRead()
    {
        const TokenAnswer answer{"a.b.c", 3600s, {"openid", "3gpp:mc:ptt_service"}};
        const TokenRefusal refusal{"invalid_client", "No \"such\" radio."};

        QCOMPARE(readTokenAnswer(writeTokenAnswer(answer)), answer);
        QCOMPARE(writeTokenAnswer({.accessToken = "t", .expiresIn = 9s}),
                 R"({"access_token":"t","token_type":"Bearer","expires_in":9})");
        QCOMPARE(readTokenAnswer(R"({"access_token":"t","token_type":"bearer","scope":" a  b","id_token":null})"),
                 (TokenAnswer{.accessToken = "t", .expiresIn = 5min, .scopes = {"a", "b"}}));
        QCOMPARE(readTokenRefusal(writeTokenRefusal(refusal)), refusal);
        QVERIFY_FAILS(Unsupported, readTokenAnswer(R"({"access_token":"t","token_type":"DPoP"})"));
        QVERIFY_FAILS(Malformed, readTokenAnswer(writeTokenRefusal(refusal)));
        QVERIFY_FAILS(Malformed, readTokenRefusal("<html>"));
    }

private:
    tests::SeededRandom m_random;
    TokenSigner m_signer = TokenSigner::generate(m_random);
    TokenVerifier m_verifier{{{tokenIssuer, m_signer.publicKey()}}};
};

MUSTER_TEST(AccessTokenTest)

} // namespace muster::documents

#include "access_token_test.moc"
