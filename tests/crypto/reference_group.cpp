#include "tests/crypto/reference_group.h"

namespace muster::tests::reference {
namespace {

using crypto::detail::CurveGroup;
using crypto::detail::Point;
using crypto::detail::require;

// RFC 6509 appendix A.
constexpr std::string_view sakkeP = "997abb1f0a563fda65c61198dad0657a416c0ce19cb48261be9ae358b3e01a2e"
                                    "f40aab27e2fc0f1b228730d531a59cb0e791b39ff7c88a19356d27f4a666a6d0"
                                    "e26c6487326b4cd4512ac5cd65681ce1b6aff4a831852a82a7cf3c521c3c09aa"
                                    "9f94d6af56971f1ffce3e82389857db080c5df10ac7ace87666d807afea85feb";
constexpr std::string_view sakkeQ = "265eaec7c2958ff69971846636b4195e905b0338672d20986fa6b8d62cf8068b"
                                    "bd02aac9f8bf03c6c8a1cc354c69672c39e46ce7fdf222864d5b49fd2999a9b4"
                                    "389b1921cc9ad335144ab173595a07386dabfd2a0c614aa0a9f3cf14870f026a"
                                    "a7e535abd5a5c7c7ff38fa08e2615f6c203177c42b1eb3a1d99b601ebfaa17fb";
constexpr std::string_view sakkePx = "53fc09ee332c29ad0a7990053ed9b52a2b1a2fd60aec69c698b2f204b6ff7cbf"
                                     "b5edb6c0f6ce2308ab10db9030b09e1043d5f22cdb9dfa55718bd9e7406ce890"
                                     "9760af765dd5bccb337c86548b72f2e1a702c3397a60de74a7c1514dba66910d"
                                     "d5cfb4cc80728d87ee9163a5b63f73ec80ec46c4967e0979880dc8abeae63895";
constexpr std::string_view sakkePy = "0a8249063f6009f1f9f1f0533634a135d3e82016029906963d778d821e141178"
                                     "f5ea69f4654ec2b9e7f7f5e5f0de55f66b598ccf9a140b2e416cff0ca9e032b9"
                                     "70dae117ad547c6ccad696b5b7652fe0ac6f1e80164aa989492d979fc5a4d5f2"
                                     "13515ad7e9cb99a980bdad5ad5bb4636adb9b5706a67dcde75573fd71bef16d7";
constexpr std::string_view sakkeG = "66fc2a432b6ea392148f15867d623068c6a87bd1fb94c41e27fabe658e015a87"
                                    "371e94744c96feda449ae9563f8bc446cbfda85d5d00ef577072da8f541721be"
                                    "ee0faed1828eab90b99dfb0138c7843355df0460b4a9fd74b4f1a32bcafa1ffa"
                                    "d682c033a7942bcce3720f20b9b7b0403c8cae87b7a0042acde0fab36461ea46";

CurveGroup newSakkeGroup()
{
    const Number p(fromHex(sakkeP));
    Number minusThree;
    require(BN_usub(minusThree.get(), p.get(), Number::of(3).get()));
    CurveGroup group(require(EC_GROUP_new_curve_GFp(p.get(), minusThree.get(), Number().get(), nullptr)));
    const Point generator(require(EC_POINT_new(group.get())));
    require(EC_POINT_set_affine_coordinates(group.get(), generator.get(), Number(fromHex(sakkePx)).get(),
                                            Number(fromHex(sakkePy)).get(), nullptr));
    require(EC_GROUP_set_generator(group.get(), generator.get(), Number(fromHex(sakkeQ)).get(), Number::of(4).get()));
    return group;
}

/// a + ib in F_p², with both in Montgomery form.
struct Complex {
    Number a;
    Number b;
};

/// F_p and F_p² for one calculation.
class ComplexField : public PrimeField {
public:
    ComplexField() : PrimeField(sakkeCurve().prime()) {}

    Number one() { return toMontgomery(Number::of(1)); }

    void square(Complex& v)
    {
        add(m_sum, v.a, v.b);
        subtract(m_other, v.a, v.b);
        multiply(v.b, v.a, v.b);
        add(v.b, v.b, v.b);
        multiply(v.a, m_sum, m_other);
    }

    // Karatsuba: ad + bc = (a + b)(c + d) − ac − bd.
    void multiplyBy(Complex& v, const Complex& factor)
    {
        add(m_sum, v.a, v.b);
        add(m_other, factor.a, factor.b);
        multiply(m_sum, m_sum, m_other);
        multiply(v.a, v.a, factor.a);
        multiply(m_other, v.b, factor.b);
        subtract(v.b, m_sum, v.a);
        subtract(v.b, v.b, m_other);
        subtract(v.a, v.a, m_other);
    }

    PairingValue represent(const Complex& v)
    {
        PairingValue value;
        divide(v.b, v.a).write(value.writable());
        return value;
    }

private:
    Number m_sum;
    Number m_other;
};

/// The point C of Miller's loop, as (X/Z², Y/Z³). Each step moves C and gives the line that it moved along, evaluated
/// at Q and scaled by its denominator, which PF_p ignores.
class MillerWalk {
public:
    MillerWalk(ComplexField& field, ByteView r, ByteView q)
        : m_field(field),
          m_rx(coordinate(r, 0)),
          m_ry(coordinate(r, 1)),
          m_qx(coordinate(q, 0)),
          m_qy(coordinate(q, 1)),
          m_x(coordinate(r, 0)),
          m_y(coordinate(r, 1)),
          m_z(field.one())
    {
    }

    const Complex& doubleC()
    {
        PrimeField& f = m_field;
        auto& [zz, twoYy, slope, s, t] = m_scratch;
        f.multiply(zz, m_z, m_z);
        f.add(t, m_y, m_y);
        f.multiply(twoYy, t, m_y);
        f.multiply(m_z, t, m_z); // Z' = 2YZ

        f.subtract(s, m_x, zz); // slope = 3(X² − Z⁴), and λ = slope/Z'
        f.add(t, m_x, zz);
        f.multiply(t, s, t);
        f.add(slope, t, t);
        f.add(slope, slope, t);

        f.multiply(t, m_qx, zz); // line = slope·(Qx·Z² + X) − 2Y² + i·Qy·Z'·Z²
        f.add(t, t, m_x);
        f.multiply(t, slope, t);
        f.subtract(m_line.a, t, twoYy);
        f.multiply(t, m_z, zz);
        f.multiply(m_line.b, m_qy, t);

        f.multiply(s, m_x, twoYy); // s = 4XY², and X' = slope² − 2s
        f.add(s, s, s);
        f.multiply(m_x, slope, slope);
        f.subtract(m_x, m_x, s);
        f.subtract(m_x, m_x, s);

        f.subtract(s, s, m_x); // Y' = slope·(s − X') − 8Y⁴
        f.multiply(s, slope, s);
        f.multiply(t, twoYy, twoYy);
        f.add(t, t, t);
        f.subtract(m_y, s, t);
        return m_line;
    }

    const Complex& addR()
    {
        PrimeField& f = m_field;
        auto& [h, hhh, slope, s, t] = m_scratch;
        f.multiply(t, m_z, m_z); // h = Rx·Z² − X, slope = Ry·Z³ − Y, Z' = Z·h, and λ = slope/Z'
        f.multiply(h, m_rx, t);
        f.subtract(h, h, m_x);
        f.multiply(t, t, m_z);
        f.multiply(slope, m_ry, t);
        f.subtract(slope, slope, m_y);
        f.multiply(m_z, m_z, h);

        f.add(t, m_qx, m_rx); // The line passes through R too: slope·(Qx + Rx) − Ry·Z' + i·Qy·Z'
        f.multiply(t, slope, t);
        f.multiply(s, m_ry, m_z);
        f.subtract(m_line.a, t, s);
        f.multiply(m_line.b, m_qy, m_z);

        f.multiply(t, h, h); // s = X·h², and X' = slope² − h³ − 2s
        f.multiply(hhh, t, h);
        f.multiply(s, m_x, t);
        f.multiply(m_x, slope, slope);
        f.subtract(m_x, m_x, hhh);
        f.subtract(m_x, m_x, s);
        f.subtract(m_x, m_x, s);

        f.subtract(s, s, m_x); // Y' = slope·(s − X') − Y·h³
        f.multiply(s, slope, s);
        f.multiply(t, m_y, hhh);
        f.subtract(m_y, s, t);
        return m_line;
    }

private:
    Number coordinate(ByteView point, std::size_t index)
    {
        return m_field.toMontgomery(Number(point.subspan(1 + index * PairingValue::size, PairingValue::size)));
    }

    ComplexField& m_field;
    Number m_rx;
    Number m_ry;
    Number m_qx;
    Number m_qy;
    Number m_x;
    Number m_y;
    Number m_z;
    Complex m_line;
    std::array<Number, 5> m_scratch;
};

} // namespace

const Curve& sakkeCurve()
{
    static const Curve curve(newSakkeGroup());
    return curve;
}

PairingValue powerOfG(const Number& r)
{
    ComplexField field;
    const Complex g{field.one(), field.toMontgomery(Number(fromHex(sakkeG)))};
    Complex v{field.one(), Number()};
    for (int bit = r.bits() - 1; bit >= 0; --bit) {
        field.square(v);
        if (r.bit(bit)) {
            field.multiplyBy(v, g);
        }
    }
    return field.represent(v);
}

PairingValue pairing(ByteView r, ByteView q)
{
    const Number& order = sakkeCurve().order().value();
    ComplexField field;
    MillerWalk walk(field, r, q);
    Complex v{field.one(), Number()};
    for (int bit = order.bits() - 2; bit >= 0; --bit) {
        field.square(v);
        field.multiplyBy(v, walk.doubleC());
        // The loop is over the order less one, which differs from it only in the last bit.
        if (bit > 0 && order.bit(bit)) {
            field.multiplyBy(v, walk.addR());
        }
    }
    field.square(v);
    field.square(v);
    return field.represent(v);
}

} // namespace muster::tests::reference
