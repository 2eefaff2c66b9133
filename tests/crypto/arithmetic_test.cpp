#include "crypto/sakke/fixed_base.h"
#include "crypto/sakke/lane_field.h"
#include "tests/crypto/reference_group.h"
#include "tests/crypto/reference_sakke.h"
#include "tests/crypto/rfc_examples.h"
#include "tests/crypto/wolfssl_peer.h"
#include "tests/support/runner.h"
#include "tests/support/seeded_random.h"

namespace muster::tests {

using crypto::Arithmetic;
using crypto::sakke::ScalarField;
using crypto::sakke::Words;

/// Each back end against OpenSSL's big numbers and wolfSSL.
class ArithmeticTest : public QObject {
    Q_OBJECT

    static Bytes octetsOfWords(const Words& number)
    {
        std::array<std::uint8_t, crypto::sakke::numberSize> octets{};
        crypto::sakke::writeWords(number, octets);
        return copyOf(octets);
    }

    static Words wordsOfNumber(const reference::Number& number)
    {
        Bytes octets(crypto::sakke::numberSize);
        number.write(octets);
        return crypto::sakke::wordsFrom(octets);
    }

    /// Around zero, the prime and its half; runs of ones that end at the edges of words, limbs and digits; and some at
    /// random. All are below the prime.
    std::vector<Words> edgesBelow(const Words& prime)
    {
        std::vector<Words> edges;
        for (const crypto::sakke::Word small : {1, 2, 63, 64, 65}) {
            edges.push_back({small - 1});
            crypto::sakke::subtractWords(edges.emplace_back(), prime, {small});
        }
        edges.push_back(crypto::sakke::halved(prime));
        for (const std::size_t bit : {52, 64, 104, 832, 988, 1014, 1020, 1021}) {
            Words power{};
            power[bit / 64] = 1ULL << bit % 64;
            edges.push_back(power);
            crypto::sakke::subtractWords(edges.emplace_back(), power, {1});
        }
        for (int i = 0; i < 5; ++i) {
            edges.push_back(crypto::sakke::wordsFrom(m_random.bytes(crypto::sakke::numberSize - 1)));
        }
        return edges;
    }

    std::vector<crypto::SakkeRequest> randomRequests(std::size_t count)
    {
        std::vector<crypto::SakkeRequest> requests(count);
        std::ranges::generate(
            requests, [this] { return crypto::SakkeRequest{m_random.secret<crypto::Ssv>(), m_random.bytes(32)}; });
        return requests;
    }

    SeededRandom m_random;
    Arithmetic m_arithmetic = Arithmetic::Portable;

private slots:
    void initTestCase_data()
    {
        QTest::addColumn<int>("arithmetic");
        for (const Arithmetic arithmetic : {Arithmetic::Portable, Arithmetic::Adx, Arithmetic::Ifma}) {
            QTest::newRow(std::string(nameOf(arithmetic)).c_str()) << static_cast<int>(arithmetic);
        }
    }

    void init()
    {
        QFETCH_GLOBAL(const int, arithmetic);
        m_arithmetic = static_cast<Arithmetic>(arithmetic);
        if (m_arithmetic > crypto::availableArithmetic().back()) {
            QSKIP("This processor cannot run that back end.");
        }
    }

    void theFieldsAgreeOnEdgeValues()
    {
        for (const crypto::sakke::Prime* prime : {&crypto::sakke::primeP(), &crypto::sakke::primeQ()}) {
            const ScalarField field(*prime, m_arithmetic);
            const crypto::detail::Modulus modulus(octetsOfWords(prime->value));
            reference::PrimeField expected(modulus);
            const std::vector<Words> edges = edgesBelow(prime->value);
            for (const Words& a : edges) {
                const reference::Number x(octetsOfWords(a));
                QCOMPARE(field.numberOf(field.invert(field.elementOf(a))),
                         wordsOfNumber(expected.divide(reference::Number::of(1), x)));
                for (const Words& b : edges) {
                    const reference::Number y(octetsOfWords(b));
                    reference::Number result;
                    expected.multiply(result, x, y);
                    QCOMPARE(field.multiply(a, b), wordsOfNumber(result));
                    expected.add(result, x, y);
                    QCOMPARE(field.add(a, b), wordsOfNumber(result));
                    QCOMPARE(field.subtract(wordsOfNumber(result), b), a);
                }
            }
        }
    }

    void theLanesAgreeWithTheScalarFieldOnEdgeValues()
    {
        if (m_arithmetic != Arithmetic::Ifma) {
            return;
        }
#ifdef __x86_64__
        const ScalarField field(crypto::sakke::primeP(), Arithmetic::Portable);
        const crypto::sakke::LaneField lanes(crypto::sakke::primeP());
        // The edges are to be the lanes' own limbs, so they are divided by what `rowOf` multiplies by.
        const Words shrink = field.invert(field.elementOf({1 << 16}));
        const Words unscale = field.invert(lanes.extract(lanes.one(), 0));
        ScalarField::Row row;
        std::ranges::transform(edgesBelow(crypto::sakke::primeP().value), row.begin(),
                               [&](const Words& edge) { return field.multiply(edge, shrink); });
        const auto laneRow = lanes.rowOf(row);
        for (crypto::sakke::Word i = 0; i < row.size(); ++i) {
            for (crypto::sakke::Word j = 0; j < row.size(); j += 8) {
                const auto a = lanes.lookUp(laneRow, {i, i, i, i, i, i, i, i});
                const auto b = lanes.lookUp(laneRow, {j, j + 1, j + 2, j + 3, j + 4, j + 5, j + 6, j + 7});
                const auto sum = lanes.add(a, b);
                const auto result = lanes.subtract(lanes.multiply(sum, lanes.subtract(a, b)), lanes.add(sum, sum));
                for (std::size_t lane = 0; lane < 8; ++lane) {
                    const Words plain = field.add(row[i], row[j + lane]);
                    QCOMPARE(field.multiply(lanes.extract(result, lane), unscale),
                             field.subtract(field.multiply(plain, field.subtract(row[i], row[j + lane])),
                                            field.twice(plain)));
                }
            }
        }
#endif
    }

    void theTablesAgreeOnEdgeExponents()
    {
        const ScalarField field(crypto::sakke::primeP(), m_arithmetic);
        const std::vector<Words> exponents = edgesBelow(crypto::sakke::primeQ().value);
        const auto points = crypto::sakke::multiplesOfP(m_arithmetic, exponents);
        const auto powers = crypto::sakke::powersOfG(m_arithmetic, exponents);

        for (std::size_t i = 0; i < exponents.size(); ++i) {
            const reference::Number k(octetsOfWords(exponents[i]));
            QCOMPARE(octetsOfWords(field.numberOf(field.multiply(powers[i].b, field.invert(powers[i].a)))),
                     copyOf(reference::powerOfG(k).reveal()));
            const crypto::sakke::ProjectivePoint point = fromEdwards(field, points[i]);
            QCOMPARE(point.z == Words{}, k.isZero());
            if (!k.isZero()) {
                std::array<std::uint8_t, crypto::sakkePointSize> octets{};
                encodePoint(field, point.affine(field, field.invert(point.z)), octets);
                const reference::Curve& curve = reference::sakkeCurve();
                QCOMPARE(copyOf(octets), curve.encode(curve.multiplyGenerator(k).get()));
            }
        }
    }

    void theExampleOfRfc6508AndItsLeadingZerosComeOutInABatch()
    {
        const crypto::SakkeKmsKey kms(exampleSakkeKms().secret(), m_arithmetic);
        // With the second key, g^r starts with a zero octet.
        const std::vector<crypto::SakkeRequest> requests{
            {secretOf<crypto::Ssv>("123456789abcdef0123456789abcdef0"), exampleIdentifier()},
            {secretOf<crypto::Ssv>("5f"), exampleIdentifier()},
            {secretOf<crypto::Ssv>("5f"), exampleIdentifier(), crypto::SakkePadding::Unpadded},
            {crypto::Ssv(), Bytes(32)},
            {crypto::Ssv(Bytes(16, 0xff)), Bytes(128, 0xff)}};

        const std::vector<Bytes> results = kms.publicKey().encapsulate(requests);

        QCOMPARE(toHex(slice(results[0], 257, 16)), "89e0bc661aa1e91638e6acc84e496507");
        for (std::size_t i = 0; i < requests.size(); ++i) {
            const Bytes& id = requests[i].identifier;
            QCOMPARE(results[i], reference::encapsulate(kms.publicKey().bytes(), requests[i]));
            QVERIFY(crypto::SakkeReceiver(kms.publicKey(), id, kms.issue(id)).decapsulate(results[i]) ==
                    requests[i].ssv);
        }
    }

    void allThreeAgreeOnRandomKeys()
    {
        const crypto::SakkeKmsKey kms(crypto::SakkeKmsKey::generate(m_random).secret(), m_arithmetic);
        const Bytes z = copyOf(kms.publicKey().bytes());
        wolf::SakkeKms wolfKms(kms.secret());
        wolf::SakkeSender wolfSender(z);
        QCOMPARE(z, reference::publicKey(kms.secret()));
        QCOMPARE(z, wolfKms.publicKey());

        const std::vector<crypto::SakkeRequest> requests = randomRequests(10);
        const std::vector<Bytes> results = kms.publicKey().encapsulate(requests);
        for (std::size_t i = 0; i < requests.size(); ++i) {
            const auto& [ssv, id, padding] = requests[i];
            const crypto::Rsk rsk = kms.issue(id);
            QVERIFY(rsk == reference::issue(kms.secret(), id) && rsk == wolfKms.issue(id));
            QCOMPARE(results[i], reference::encapsulate(z, requests[i]));
            QCOMPARE(results[i], wolfSender.encapsulate(ssv, id));
            QVERIFY(reference::decapsulate(z, id, rsk, results[i]) == ssv);

            const crypto::SakkeReceiver receiver(kms.publicKey(), id, rsk,
                                                 i % 2 == 0 ? crypto::SakkeUse::Often : crypto::SakkeUse::Seldom);
            receiver.check();
            QVERIFY(receiver.decapsulate(results[i]) == ssv);
        }
    }

    void aBatchOfAnySizeGivesTheSameOctets()
    {
        const crypto::SakkePublicKey kms(exampleSakkeKms().publicKey().bytes(), m_arithmetic);
        const std::vector<crypto::SakkeRequest> requests = randomRequests(33);
        std::vector<Bytes> expected(requests.size());
        std::ranges::transform(requests, expected.begin(),
                               [&](const auto& request) { return reference::encapsulate(kms.bytes(), request); });

        for (const int size : {0, 1, 2, 7, 8, 9, 15, 16, 17, 32, 33}) {
            QCOMPARE(kms.encapsulate(std::span(requests).first(size)),
                     std::vector(expected.begin(), expected.begin() + size));
        }
    }
};

MUSTER_TEST(ArithmeticTest)

} // namespace muster::tests

#include "arithmetic_test.moc"
