//! Solutions in closed form and in terms of parameters, and their number. The builtins `solve` and `classify` find them.

use itertools::Itertools;

use super::datum::interpreted;
use super::{Datum, Ideal, Result, Sign, SolveOptions};
use crate::interpreter::Options;
use crate::syntax::tree::Comparison;
use crate::value::{self, Polynomial, Value};

/// The coordinates of one solution.
type ExactPoint = Vec<Datum>;

fn points(list: Datum) -> Vec<ExactPoint> {
    list.into_items().into_iter().map(Datum::into_items).collect()
}

/// The formula and the result of each case.
fn cases(list: Datum) -> impl Iterator<Item = (Datum, Datum)> {
    list.into_items().into_iter().filter_map(|case| case.into_items().into_iter().collect_tuple())
}

impl Ideal {
    /// Calls a builtin on the generators, the conditions and the variables, with those of the `switches` that are on.
    pub(super) fn ask(
        &self,
        builtin: &str,
        options: &SolveOptions,
        switches: &[(&str, u32)],
    ) -> Result<Datum> {
        let ring = self.ring();
        options.conditions.iter().try_for_each(|(f, _)| ring.admit(&f.ring))?;
        interpreted(|interpreter| {
            let vars = ring.indeterminates(&mut interpreter.algebra.variables.borrow_mut());
            let (names, mut roots) = (&vars[vars.len() - ring.roots().len()..], Vec::new());
            for (name, defining) in names.iter().zip(ring.engine.field.tower()).rev() {
                let defining = interpreter.algebra.substitute(
                    &Polynomial::integral(names, defining.clone()).into(),
                    &roots,
                    false,
                )?;
                roots.push((name.clone(), interpreter.invoke("newalg", &[defining])?));
            }
            let algebra = &interpreter.algebra;
            let atom = |(f, test): (&super::Polynomial, Comparison)| {
                algebra.relate(
                    test,
                    &algebra.substitute(&f.to_value(algebra)?, &roots, false)?,
                    &Value::ZERO,
                )
            };
            let test = |sign| match sign {
                Sign::NonZero => Comparison::Unequal,
                Sign::Positive => Comparison::Greater,
                Sign::NonNegative => Comparison::AtLeast,
            };
            let equations = self.generators().iter().map(|f| (f, Comparison::Equal));
            let system = equations
                .chain(options.conditions.iter().map(|(f, sign)| (f, test(*sign))))
                .map(atom)
                .collect::<value::Result<Vec<_>>>()?;
            let given = [("real", u32::from(options.real))]
                .into_iter()
                .chain(switches.iter().copied())
                .filter(|switch| switch.1 > 0);
            let modulus = Some(ring.engine.characteristic())
                .filter(|p| !p.is_zero())
                .map(|p| ("mod".into(), p.clone().into()));
            let given = Options::new(
                given.map(|(name, value)| (name.into(), value.into())).chain(modulus).collect(),
            );
            let function = interpreter.builtin_named(builtin);
            let answer = interpreter.call(
                function,
                &[system.into(), vars[..ring.nvars()].to_vec().into()],
                &given,
            )?;
            Datum::of(&answer, &ring.roots().iter().rev().collect_vec())
        })
    }

    /// The distinct solutions in closed form: rational functions, radicals, or `rootof(f,t,k)`. With parameters, they are
    /// those for generic values.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x"])?.with_parameters(&["a"])?;
    /// let points = ring.ideal(["a*x^2-4*a^3"])?.solve_exact(&rasir::SolveOptions::new())?;
    /// assert_eq!(points.len(), 2);
    /// assert!(points.iter().any(|point| point[0].to_string() == "-2*a"));
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn solve_exact(&self, options: &SolveOptions) -> Result<Vec<ExactPoint>> {
        self.ask("solve", options, &[("exact", 1), ("families", options.families.into())])
            .map(points)
    }

    /// Formulas that part all complex values of the parameters, each with the solutions that hold under it.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x"])?.with_parameters(&["a"])?;
    /// let cases = ring.ideal(["a*x-1"])?.solve_cases(&rasir::SolveOptions::new())?;
    /// assert_eq!(format!("{}: {}", cases[0].0, cases[0].1[0][0]), "a @!= 0: 1/a");
    /// assert!(cases[1].1.is_empty());
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn solve_cases(&self, options: &SolveOptions) -> Result<Vec<(Datum, Vec<ExactPoint>)>> {
        Ok(cases(self.ask("solve", options, &[("cases", 1)])?)
            .map(|(formula, list)| (formula, points(list)))
            .collect())
    }

    /// Each number of distinct solutions that occurs, with the formula in the parameters under which it does. `None` stands
    /// for infinitely many.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x"])?.with_parameters(&["a"])?;
    /// let cases = ring.ideal(["x^2-a"])?.classify(&rasir::SolveOptions::new())?;
    /// assert_eq!((cases[0].0.to_string(), cases[0].1), ("a @== 0".into(), Some(1)));
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn classify(&self, options: &SolveOptions) -> Result<Vec<(Datum, Option<usize>)>> {
        let count = |count| {
            if let Datum::Number(count) = count { count.to_integer().try_into().ok() } else { None }
        };
        Ok(cases(self.ask("classify", options, &[])?)
            .map(|(formula, number)| (formula, count(number)))
            .collect())
    }
}
