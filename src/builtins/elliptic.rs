//! The group law of an elliptic curve over a finite field.

use super::prelude::*;
use crate::interpreter::value::Galois;
use crate::syntax::tree::Arithmetic::{self, Add, Divide, Multiply, Subtract};

/// Affine coordinates; `None` is the point at infinity.
type Point = Option<[Number; 2]>;

builtin! {
    topic "Finite fields";

    /// The sum of two points of an elliptic curve over the selected field.
    ///
    /// The curve `[a,b]` is `y^2 = x^3+a*x+b`, or in characteristic 2 `y^2+x*y = x^3+a*x^2+b`. A point is a vector
    /// `[x y z]` that stands for `(x/z,y/z)`, or 0 for the point at infinity.
    #[example("setmod_ff(7)$ P = vect(1,2,1)$ ecm_add_ff(P, P, vect(2,1));" => "[ 0 1 1 ]")]
    #[see_also(ecm_sub_ff, ecm_chsgn_ff)]
    fn ecm_add_ff(call, _p: Value, _q: Value, _curve: Value) -> Result<Option<Vector>> {
        let plane = Plane::of(call)?;
        plane.export(plane.sum(plane.point(0)?, plane.point(1)?)?)
    }

    /// The difference of two points, as for `ecm_add_ff`.
    #[example("setmod_ff(7)$ P = vect(1,2,1)$ ecm_sub_ff(P, P, vect(2,1));" => "0")]
    fn ecm_sub_ff(call, _p: Value, _q: Value, _curve: Value) -> Result<Option<Vector>> {
        let plane = Plane::of(call)?;
        plane.export(plane.sum(plane.point(0)?, plane.negative(plane.point(1)?)?)?)
    }

    /// The negative of a point, as for `ecm_add_ff`.
    #[example("setmod_ff(7)$ ecm_chsgn_ff(vect(1,2,1));" => "[ 1 5 1 ]")]
    fn ecm_chsgn_ff(call, _p: Value) -> Result<Option<Vector>> {
        let plane = Plane::of(call)?;
        plane.export(plane.negative(plane.point(0)?)?)
    }
}

struct Plane<'a> {
    call: &'a Call<'a>,
    field: Rc<Galois>,
    is_binary: bool,
}

impl<'a> Plane<'a> {
    fn of(call: &'a Call) -> Result<Self> {
        let field = call.algebra.selected_field()?;
        Ok(Self { call, is_binary: field.characteristic == 2.into(), field })
    }

    fn element(&self, number: &Number) -> Result<Number> {
        Ok(self.field.number(self.field.coordinates(number)?))
    }

    /// `first`, then each operator with its operand, from the left.
    fn chain(&self, first: &Number, rest: &[(Arithmetic, &Number)]) -> Result<Number> {
        let step = |a, &(op, b): &(Arithmetic, &Number)| {
            Number::apply(op, &a, &self.element(b)?, self.call.context())
        };
        rest.iter().try_fold(self.element(first)?, step)
    }

    fn numbers<const N: usize>(&self, position: usize, wanted: &str) -> Result<[Number; N]> {
        let numbers = self.call.argument::<Vec<Number>>(position)?.try_into();
        numbers.map_err(|_| Fault::needs(wanted, &self.call.arguments[position]).argument(position))
    }

    fn point(&self, position: usize) -> Result<Point> {
        if self.call.arguments[position].is_zero() {
            return Ok(None);
        }
        let [x, y, z] = self.numbers(position, "a point [x,y,z]")?;
        if self.element(&z)?.is_zero() {
            return Ok(None);
        }
        Ok(Some([self.chain(&x, &[(Divide, &z)])?, self.chain(&y, &[(Divide, &z)])?]))
    }

    fn export(&self, point: Point) -> Result<Option<Vector>> {
        let one = self.element(&Number::ONE)?;
        Ok(point.map(|[x, y]| [x, y, one].into_iter().map(Value::from).collect()))
    }

    fn negative(&self, point: Point) -> Result<Point> {
        let Some([x, y]) = point else { return Ok(None) };
        let y =
            self.chain(&if self.is_binary { x.clone() } else { Number::ZERO }, &[(Subtract, &y)])?;
        Ok(Some([x, y]))
    }

    /// By the chord and tangent of `y^2 + a1*x*y = x^3 + a2*x^2 + a4*x + b`.
    fn sum(&self, p: Point, q: Point) -> Result<Point> {
        let [a, _] = self.numbers(2, "a curve [a,b]")?;
        let (Some([x1, y1]), Some([x2, y2])) = (&p, &q) else { return Ok(p.or(q)) };
        let (zero, two) = (&Number::ZERO, &Number::from(2));
        let one = &Number::ONE;
        let (a1, a2, a4) = if self.is_binary { (one, &a, zero) } else { (zero, zero, &a) };
        let (a1x, a1y) = (self.chain(x1, &[(Multiply, a1)])?, self.chain(y1, &[(Multiply, a1)])?);
        let (rise, run) = match self.chain(x2, &[(Subtract, x1)])? {
            run if !run.is_zero() => (self.chain(y2, &[(Subtract, y1)])?, run),
            _ if self.chain(y1, &[(Add, y2), (Add, &a1x)])?.is_zero() => return Ok(None),
            _ => (
                self.chain(
                    x1,
                    &[(Multiply, x1), (Multiply, &Number::from(3)), (Add, a4), (Subtract, &a1y)],
                )?,
                self.chain(y1, &[(Multiply, two), (Add, &a1x)])?,
            ),
        };
        let slope = &self.chain(&rise, &[(Divide, &run)])?;
        let x = self.chain(
            slope,
            &[(Add, a1), (Multiply, slope), (Subtract, a2), (Subtract, x1), (Subtract, x2)],
        )?;
        let y = self.chain(&x, &[(Subtract, x1), (Multiply, slope), (Add, y1)])?;
        self.negative(Some([x, y]))
    }
}
