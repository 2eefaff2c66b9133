#include "crypto/detail/curve.h"

namespace muster::crypto::detail {
namespace {

Bytes octetsOf(const BIGNUM* number)
{
    Bytes bytes(BN_num_bytes(number));
    require(BN_bn2bin(number, bytes.data()));
    return bytes;
}

} // namespace

Curve::Curve(CurveGroup group)
    : m_group(std::move(group)),
      m_prime(octetsOf(EC_GROUP_get0_field(m_group.get()))),
      m_order(octetsOf(EC_GROUP_get0_order(m_group.get())))
{
}

Point Curve::decode(ByteView bytes) const
{
    // OpenSSL would also take the compressed and hybrid forms, and infinity.
    if (bytes.size() != pointSize() || bytes[0] != POINT_CONVERSION_UNCOMPRESSED) {
        return nullptr;
    }
    Point point = newPoint();
    if (!succeeded(EC_POINT_oct2point(m_group.get(), point.get(), bytes.data(), bytes.size(), nullptr))) {
        return nullptr;
    }
    return point;
}

void Curve::encode(const EC_POINT* point, std::span<std::uint8_t> bytes) const
{
    const std::size_t written =
        EC_POINT_point2oct(m_group.get(), point, POINT_CONVERSION_UNCOMPRESSED, bytes.data(), bytes.size(), nullptr);
    require(written == bytes.size() ? 1 : 0);
}

Bytes Curve::encode(const EC_POINT* point) const
{
    Bytes bytes(pointSize());
    encode(point, bytes);
    return bytes;
}

// OpenSSL takes its constant-time path when there is exactly one scalar.
Point Curve::sumOfMultiples(const BIGNUM* ofGenerator, const EC_POINT* point, const BIGNUM* ofPoint) const
{
    Point result = newPoint();
    require(EC_POINT_mul(m_group.get(), result.get(), ofGenerator, point, ofPoint, nullptr));
    return result;
}

Point Curve::multiplyGenerator(const Number& k) const
{
    return sumOfMultiples(k.get(), nullptr, nullptr);
}

Point Curve::multiply(const EC_POINT* point, const Number& k) const
{
    return sumOfMultiples(nullptr, point, k.get());
}

Point Curve::combine(const Number& a, const EC_POINT* point, const Number& b) const
{
    return sumOfMultiples(a.get(), point, b.get());
}

Point Curve::add(const EC_POINT* a, const EC_POINT* b) const
{
    Point result = newPoint();
    require(EC_POINT_add(m_group.get(), result.get(), a, b, nullptr));
    return result;
}

bool Curve::equal(const EC_POINT* a, const EC_POINT* b) const
{
    return EC_POINT_cmp(m_group.get(), a, b, nullptr) == 0;
}

} // namespace muster::crypto::detail
