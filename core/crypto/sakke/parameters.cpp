#include "crypto/sakke/parameters.h"

namespace muster::crypto::sakke {
namespace {

constexpr std::string_view hexOfP = "997abb1f0a563fda65c61198dad0657a416c0ce19cb48261be9ae358b3e01a2e"
                                    "f40aab27e2fc0f1b228730d531a59cb0e791b39ff7c88a19356d27f4a666a6d0"
                                    "e26c6487326b4cd4512ac5cd65681ce1b6aff4a831852a82a7cf3c521c3c09aa"
                                    "9f94d6af56971f1ffce3e82389857db080c5df10ac7ace87666d807afea85feb";
constexpr std::string_view hexOfPx = "53fc09ee332c29ad0a7990053ed9b52a2b1a2fd60aec69c698b2f204b6ff7cbf"
                                     "b5edb6c0f6ce2308ab10db9030b09e1043d5f22cdb9dfa55718bd9e7406ce890"
                                     "9760af765dd5bccb337c86548b72f2e1a702c3397a60de74a7c1514dba66910d"
                                     "d5cfb4cc80728d87ee9163a5b63f73ec80ec46c4967e0979880dc8abeae63895";
constexpr std::string_view hexOfPy = "0a8249063f6009f1f9f1f0533634a135d3e82016029906963d778d821e141178"
                                     "f5ea69f4654ec2b9e7f7f5e5f0de55f66b598ccf9a140b2e416cff0ca9e032b9"
                                     "70dae117ad547c6ccad696b5b7652fe0ac6f1e80164aa989492d979fc5a4d5f2"
                                     "13515ad7e9cb99a980bdad5ad5bb4636adb9b5706a67dcde75573fd71bef16d7";
constexpr std::string_view hexOfG = "66fc2a432b6ea392148f15867d623068c6a87bd1fb94c41e27fabe658e015a87"
                                    "371e94744c96feda449ae9563f8bc446cbfda85d5d00ef577072da8f541721be"
                                    "ee0faed1828eab90b99dfb0138c7843355df0460b4a9fd74b4f1a32bcafa1ffa"
                                    "d682c033a7942bcce3720f20b9b7b0403c8cae87b7a0042acde0fab36461ea46";

constexpr std::uint8_t uncompressed = 4;

Words quarterOfSuccessor(Words number)
{
    addWords(number, number, {1});
    return halved(halved(number));
}

} // namespace

const Prime& primeP()
{
    static const Prime p(wordsFrom(fromHex(hexOfP)));
    return p;
}

const Prime& primeQ()
{
    static const Prime q(quarterOfSuccessor(primeP().value));
    return q;
}

AffinePoint generatorP(const ScalarField& field)
{
    return {field.elementOf(wordsFrom(fromHex(hexOfPx))), field.elementOf(wordsFrom(fromHex(hexOfPy)))};
}

Words pairingOfP(const ScalarField& field)
{
    return field.elementOf(wordsFrom(fromHex(hexOfG)));
}

std::optional<AffinePoint> decodePoint(const ScalarField& field, ByteView octets)
{
    if (octets.size() != pointSize) {
        return std::nullopt;
    }
    const Words x = wordsFrom(octets.subspan(1, numberSize));
    const Words y = wordsFrom(octets.last(numberSize));
    const AffinePoint point{field.elementOf(x), field.elementOf(y)};
    const Words cubic = field.multiply(field.subtract(field.square(point.x), field.elementOf({3})), point.x);
    const Mask isSound = isZero(Word{octets.front()} ^ uncompressed) & field.isBelowPrime(x) & field.isBelowPrime(y) &
                         areEqual(field.square(point.y), cubic);
    return publish(isSound) ? std::optional(point) : std::nullopt;
}

void encodePoint(const ScalarField& field, const AffinePoint& point, std::span<std::uint8_t, pointSize> octets)
{
    octets.front() = uncompressed;
    writeWords(field.numberOf(point.x), octets.subspan<1, numberSize>());
    writeWords(field.numberOf(point.y), octets.last<numberSize>());
}

} // namespace muster::crypto::sakke
