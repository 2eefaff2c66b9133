#include "crypto/sakke/pairing.h"

namespace muster::crypto::sakke {
namespace {

enum class Step { Double, Add, Subtract };

// From 1 to q − 1 by its non-adjacent form, in which only a third of the digits are not zero.
const std::vector<Step>& millerSteps()
{
    static const std::vector<Step> steps = [] {
        std::vector<Step> backwards;
        Words rest;
        subtractWords(rest, primeQ().value, {1});
        while (rest != Words{1}) {
            if (rest[0] % 4 == 1) {
                backwards.push_back(Step::Add);
                subtractWords(rest, rest, {1});
            } else if (rest[0] % 4 == 3) {
                backwards.push_back(Step::Subtract);
                addWords(rest, rest, {1});
            }
            backwards.push_back(Step::Double);
            rest = halved(rest);
        }
        return std::vector(backwards.rbegin(), backwards.rend());
    }();
    return steps;
}

/// The multiple reached so far: the point (x/z², y/z³). Each step returns its line, times a factor from F_p.
class MillerWalk {
public:
    MillerWalk(const ScalarField& field, const AffinePoint& start)
        : m_field(field),
          m_start(start),
          m_opposite{start.x, field.negate(start.y)},
          m_x(start.x),
          m_y(start.y),
          m_z(field.one())
    {
    }

    MillerLines::Line take(Step step)
    {
        return step == Step::Double ? alongTangent() : alongChordTo(step == Step::Add ? m_start : m_opposite);
    }

    /// A walk that has met a case that its formulas do not cover has z = 0 from then on, and is nowhere.
    Mask isOppositeStart() const
    {
        const auto [run, rise] = offsetOf(m_opposite);
        return isZero(run) & isZero(rise) & ~isZero(m_z);
    }

private:
    MillerLines::Line alongTangent()
    {
        const ScalarField& f = m_field;
        const Words zz = f.square(m_z);
        const Words twoYy = f.twice(f.square(m_y));
        const Words third = f.multiply(f.subtract(m_x, zz), f.add(m_x, zz));
        const Words rise = f.add(f.twice(third), third);
        const Words s = f.twice(f.multiply(m_x, twoYy));
        m_z = f.twice(f.multiply(m_y, m_z));
        const MillerLines::Line line{f.multiply(rise, zz), f.subtract(f.multiply(rise, m_x), twoYy),
                                     f.multiply(m_z, zz)};
        m_x = f.subtract(f.square(rise), f.twice(s));
        m_y = f.subtract(f.multiply(rise, f.subtract(s, m_x)), f.twice(f.square(twoYy)));
        return line;
    }

    MillerLines::Line alongChordTo(const AffinePoint& point)
    {
        const ScalarField& f = m_field;
        const auto [run, rise] = offsetOf(point);
        const Words runSquared = f.square(run);
        const Words runCubed = f.multiply(runSquared, run);
        const Words v = f.multiply(m_x, runSquared);
        m_z = f.multiply(m_z, run);
        m_x = f.subtract(f.subtract(f.square(rise), runCubed), f.twice(v));
        m_y = f.subtract(f.multiply(rise, f.subtract(v, m_x)), f.multiply(m_y, runCubed));
        return {rise, f.subtract(f.multiply(rise, point.x), f.multiply(point.y, m_z)), m_z};
    }

    std::pair<Words, Words> offsetOf(const AffinePoint& point) const
    {
        const ScalarField& f = m_field;
        const Words zz = f.square(m_z);
        return {f.subtract(f.multiply(point.x, zz), m_x), f.subtract(f.multiply(point.y, f.multiply(zz, m_z)), m_y)};
    }

    const ScalarField& m_field;
    AffinePoint m_start;
    AffinePoint m_opposite;
    Words m_x;
    Words m_y;
    Words m_z;
};

template <typename NextLine>
ScalarGaussian productOfLinesAt(const ScalarField& field, const AffinePoint& at, NextLine nextLine)
{
    ScalarGaussian value{field.one(), {}};
    for (const Step step : millerSteps()) {
        const MillerLines::Line& line = nextLine(step);
        value = productOf(field, step == Step::Double ? squareOf(field, value) : value,
                          {field.add(field.multiply(line.ofX, at.x), line.constant), field.multiply(line.ofY, at.y)});
    }
    return squareOf(field, squareOf(field, value));
}

} // namespace

bool hasOrderQ(const ScalarField& field, const AffinePoint& point)
{
    MillerWalk walk(field, point);
    for (const Step step : millerSteps()) {
        walk.take(step);
    }
    return publish(walk.isOppositeStart());
}

ScalarGaussian pairingOf(const ScalarField& field, const AffinePoint& point, const AffinePoint& other)
{
    MillerWalk walk(field, point);
    return productOfLinesAt(field, other, [&walk](Step step) { return walk.take(step); });
}

MillerLines::MillerLines(const ScalarField& field, const AffinePoint& point)
{
    MillerWalk walk(field, point);
    m_lines.reserve(millerSteps().size());
    for (const Step step : millerSteps()) {
        m_lines.push_back(walk.take(step));
    }
}

ScalarGaussian MillerLines::pairWith(const ScalarField& field, const AffinePoint& other) const
{
    return productOfLinesAt(field, other, [line = m_lines.begin()](Step) mutable -> const Line& { return *line++; });
}

} // namespace muster::crypto::sakke
