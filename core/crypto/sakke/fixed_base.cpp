#include "crypto/sakke/fixed_base.h"

#include "crypto/sakke/lane_field.h"

#include <functional>
#include <mutex>

namespace muster::crypto::sakke {

/// Rows for each place of the exponent, in the form of whichever field asks.
class PointTable {
public:
    using Rows = std::vector<ScalarField::Row>;

    explicit PointTable(std::function<Rows(const ScalarField&)> make) : m_make(std::move(make)) {}

    const Rows& rowsFor(const ScalarField& field)
    {
        std::call_once(m_made, [&] { m_rows = m_make(field); });
        return m_rows;
    }

#ifdef __x86_64__
    const std::vector<LaneField::Row>& rowsFor(const LaneField& field)
    {
        std::call_once(m_transposed, [&] {
            const Rows& rows = rowsFor(ScalarField(primeP(), Arithmetic::Adx));
            m_laneRows.reserve(rows.size());
            for (const ScalarField::Row& row : rows) {
                m_laneRows.push_back(field.rowOf(row));
            }
        });
        return m_laneRows;
    }
#endif

private:
    std::function<Rows(const ScalarField&)> m_make;
    std::once_flag m_made;
    Rows m_rows;
#ifdef __x86_64__
    std::once_flag m_transposed;
    std::vector<LaneField::Row> m_laneRows;
#endif
};

namespace {

constexpr std::size_t digitBits = 6;
constexpr std::size_t places = 171;
constexpr std::size_t rowsForPoint = 3;
static_assert(rowSize == 1 << (digitBits - 1) && places * digitBits > wordCount * wordBits);

// For each place, 1, 3, … 63 times that place's worth of the base, in any group.
template <typename Value, typename Combine>
std::vector<Value> oddMultiples(Value base, Combine combine)
{
    std::vector<Value> multiples;
    multiples.reserve(places * rowSize);
    for (std::size_t place = 0; place < places; ++place) {
        const Value step = combine(base, base);
        multiples.push_back(base);
        for (std::size_t entry = 1; entry < rowSize; ++entry) {
            multiples.push_back(combine(multiples.back(), step));
        }
        base = combine(multiples.back(), base);
    }
    return multiples;
}

template <typename Value>
std::vector<Words> inversesOf(const ScalarField& field, const std::vector<Value>& values, Words Value::* part)
{
    std::vector<Words> inverses(values.size());
    std::ranges::transform(values, inverses.begin(), part);
    field.invertAll(inverses);
    return inverses;
}

PointTable::Rows tabulatePoint(const ScalarField& field, const ScalarPoint& base)
{
    const auto points = oddMultiples(base, [&](const auto& a, const auto& b) { return sumOf(field, a, b); });
    const std::vector<Words> inverses = inversesOf(field, points, &ScalarPoint::z);
    PointTable::Rows rows(places * rowsForPoint);
    for (std::size_t i = 0; i < points.size(); ++i) {
        const Addend<Words> addend = addendOf(field, points[i]);
        ScalarField::Row* place = &rows[i / rowSize * rowsForPoint];
        place[0][i % rowSize] = field.multiply(addend.sum, inverses[i]);
        place[1][i % rowSize] = field.multiply(addend.difference, inverses[i]);
        place[2][i % rowSize] = field.multiply(addend.product, inverses[i]);
    }
    return rows;
}

// An entry t stands for 1 + it.
PointTable::Rows tabulateG(const ScalarField& field)
{
    const auto powers = oddMultiples(ScalarGaussian{field.one(), pairingOfP(field)},
                                     [&](const auto& u, const auto& v) { return productOf(field, u, v); });
    const std::vector<Words> inverses = inversesOf(field, powers, &ScalarGaussian::a);
    PointTable::Rows rows(places);
    for (std::size_t i = 0; i < powers.size(); ++i) {
        rows[i / rowSize][i % rowSize] = field.multiply(powers[i].b, inverses[i]);
    }
    return rows;
}

/// The exponents, in batches of as many as the field has lanes.
template <typename PrimeField>
class Digits {
public:
    struct Digit {
        /// The entry whose multiple is the digit's size.
        typename PrimeField::PerLane index;
        typename PrimeField::PerLane isNegative;
    };

    // Only an odd number has such digits. Adding q makes it so, and changes no result.
    explicit Digits(std::span<const Words> exponents) : m_odd((exponents.size() + lanes - 1) / lanes * lanes)
    {
        for (std::size_t i = 0; i < exponents.size(); ++i) {
            addWords(m_odd[i], exponents[i], choose(maskOfBit(exponents[i][0] & 1), {}, primeQ().value));
        }
    }

    std::size_t batches() const { return m_odd.size() / lanes; }

    // A digit is its seven bits, with the lowest set, less 64. The 64 is paid back by the bit set in the next place, so
    // the top digit has none taken off.
    Digit at(std::size_t batch, std::size_t place) const
    {
        Digit digit;
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const Word bits = bitsOf(m_odd[batch * lanes + lane], place * digitBits + 1, digitBits);
            digit.isNegative[lane] = place + 1 == places ? 0 : isZero(bits / rowSize);
            digit.index[lane] = (bits ^ digit.isNegative[lane]) % rowSize;
        }
        return digit;
    }

private:
    static constexpr std::size_t lanes = PrimeField::lanes;
    WipedVector<Words> m_odd;
};

// Here and below, all batches pass one place before the next, so that its rows are fetched from memory only once.
template <typename PrimeField, typename Element = typename PrimeField::Element>
WipedVector<ScalarPoint> multiplesIn(const PrimeField& field, PointTable& table, std::span<const Words> exponents)
{
    const auto& rows = table.rowsFor(field);
    const Digits<PrimeField> digits(exponents);
    WipedVector<EdwardsPoint<Element>> sums(digits.batches(), {{}, field.one(), field.one(), {}});
    for (std::size_t place = 0; place < places; ++place) {
        const auto* row = &rows[place * rowsForPoint];
        for (std::size_t batch = 0; batch < sums.size(); ++batch) {
            const auto [index, isNegative] = digits.at(batch, place);
            sums[batch] = addTo(field, sums[batch],
                                {field.lookUp(row[0], index), field.lookUp(row[1], index), field.lookUp(row[2], index)},
                                sums[batch].z, isNegative);
        }
    }

    WipedVector<ScalarPoint> points(exponents.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        const auto& [x, y, z, t] = sums[i / PrimeField::lanes];
        const std::size_t lane = i % PrimeField::lanes;
        points[i] = {field.extract(x, lane), field.extract(y, lane), field.extract(z, lane), field.extract(t, lane)};
    }
    return points;
}

template <typename PrimeField, typename Element = typename PrimeField::Element>
WipedVector<ScalarGaussian> powersIn(const PrimeField& field, PointTable& table, std::span<const Words> exponents)
{
    const auto& rows = table.rowsFor(field);
    const Digits<PrimeField> digits(exponents);
    WipedVector<Gaussian<Element>> products(digits.batches(), {field.one(), {}});
    for (std::size_t place = 0; place < places; ++place) {
        for (std::size_t batch = 0; batch < products.size(); ++batch) {
            const auto [index, isNegative] = digits.at(batch, place);
            // The inverse of 1 + it is 1 − it.
            Element t = field.lookUp(rows[place], index);
            Element negated = field.subtract({}, t);
            field.swapIf(isNegative, t, negated);
            const auto& [a, b] = products[batch];
            products[batch] = {field.subtract(a, field.multiply(b, t)), field.add(b, field.multiply(a, t))};
        }
    }

    WipedVector<ScalarGaussian> powers(exponents.size());
    for (std::size_t i = 0; i < powers.size(); ++i) {
        const auto& [a, b] = products[i / PrimeField::lanes];
        powers[i] = {field.extract(a, i % PrimeField::lanes), field.extract(b, i % PrimeField::lanes)};
    }
    return powers;
}

// Eight lanes take less time than two numbers in turn, but more than one.
template <typename Work>
auto inBestField(Arithmetic arithmetic, [[maybe_unused]] std::size_t count, Work work)
{
#ifdef __x86_64__
    if (arithmetic == Arithmetic::Ifma && count > 1) {
        return work(LaneField(primeP()));
    }
#endif
    return work(ScalarField(primeP(), arithmetic));
}

} // namespace

FixedPoint::FixedPoint(const ScalarPoint& base)
    : m_base(base),
      m_table(std::make_shared<PointTable>([base](const ScalarField& field) { return tabulatePoint(field, base); }))
{
}

WipedVector<ScalarPoint> FixedPoint::multiples(Arithmetic arithmetic, std::span<const Words> exponents) const
{
    return inBestField(arithmetic, exponents.size(),
                       [&](const auto& field) { return multiplesIn(field, *m_table, exponents); });
}

WipedVector<ScalarPoint> multiplesOfP(Arithmetic arithmetic, std::span<const Words> exponents)
{
    static const FixedPoint p = [field = ScalarField(primeP(), arithmetic)] {
        return FixedPoint(toEdwards(field, generatorP(field)));
    }();
    return p.multiples(arithmetic, exponents);
}

WipedVector<ScalarGaussian> powersOfG(Arithmetic arithmetic, std::span<const Words> exponents)
{
    static PointTable table(tabulateG);
    return inBestField(arithmetic, exponents.size(),
                       [&](const auto& field) { return powersIn(field, table, exponents); });
}

} // namespace muster::crypto::sakke
