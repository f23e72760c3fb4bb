//! The group law of an elliptic curve, by chords and tangents.

use super::{FieldOps, Integer};

/// Affine coordinates; `None` is the point at infinity.
pub type CurvePoint<C> = Option<[C; 2]>;

/// `y^2 = x^3 + a*x + b`, or in characteristic 2 `y^2 + x*y = x^3 + a*x^2 + b`. The law does not
/// depend on `b`.
pub struct EllipticCurve<'k, K: FieldOps> {
    field: &'k K,
    /// The coefficients of Weierstrass's form `y^2 + a1*x*y = x^3 + a2*x^2 + a4*x + b`.
    a1: K::Elem,
    a2: K::Elem,
    a4: K::Elem,
}

impl<'k, K: FieldOps> EllipticCurve<'k, K> {
    pub fn new(field: &'k K, a: K::Elem) -> Self {
        match field.characteristic() == Integer::small(2) {
            true => Self { field, a1: field.one(), a2: a, a4: field.zero() },
            false => Self { field, a1: field.zero(), a2: field.zero(), a4: a },
        }
    }

    pub fn negative(&self, point: CurvePoint<K::Elem>) -> CurvePoint<K::Elem> {
        let (k, [x, y]) = (self.field, point?);
        let y = k.neg(&k.add(&y, &k.mul(&self.a1, &x)));
        Some([x, y])
    }

    pub fn sum(&self, p: CurvePoint<K::Elem>, q: CurvePoint<K::Elem>) -> CurvePoint<K::Elem> {
        let (Some([x1, y1]), Some([x2, y2])) = (&p, &q) else { return p.or(q) };
        if self.negative(p.clone()) == q {
            return None;
        }
        let Self { field: k, a1, a2, a4 } = self;
        let times = |n, a: &K::Elem| k.mul(&k.embed(&Integer::small(n)), a);
        // The term 2*a2*x of the tangent's slope vanishes in both forms.
        let (rise, run) = if x1 == x2 {
            let rise = k.sub(&k.add(&times(3, &k.mul(x1, x1)), a4), &k.mul(a1, y1));
            (rise, k.add(&times(2, y1), &k.mul(a1, x1)))
        } else {
            (k.sub(y2, y1), k.sub(x2, x1))
        };
        let slope = k.div_exact(&rise, &run)?;
        let x = k.sub(&k.mul(&slope, &k.add(&slope, a1)), &k.add(a2, &k.add(x1, x2)));
        let y = k.add(y1, &k.mul(&slope, &k.sub(&x, x1)));
        self.negative(Some([x, y]))
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::arith::PrimeField;

    #[test]
    fn the_points_of_a_curve_form_a_group() {
        let field = &PrimeField::new(11);
        let curve = EllipticCurve::new(field, 1);
        let lies_on_it = |&(x, y): &(u64, u64)| y * y % 11 == (x * x * x + x + 6) % 11;
        let affine = (0..11).cartesian_product(0..11).filter(lies_on_it);
        let points = affine.map(|(x, y)| Some([x, y])).chain([None]).collect_vec();
        assert_eq!(points.len(), 13);
        for (&p, &q, &r) in itertools::iproduct!(&points, &points, &points) {
            assert!(points.contains(&curve.sum(p, q)));
            assert_eq!(curve.sum(curve.sum(p, q), r), curve.sum(p, curve.sum(r, q)));
            assert_eq!(curve.sum(curve.sum(p, q), curve.negative(q)), p);
        }
    }
}
