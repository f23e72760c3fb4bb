//! Syzygies, free resolutions and Betti numbers.

use std::collections::BTreeMap;

use crate::bridge::Elements;
use crate::builtins::prelude::*;
use crate::groebner;
use crate::homology::{self, Betti, Map, Presentation};
use crate::poly::{Commutation, Generator};
use crate::value::MAX_ITEMS;

/// The most rows or columns of a table of Betti numbers.
const MAX_TABLE: i64 = 10_000;

builtin! {
    topic "Syzygies and resolutions", Long;

    /// Generators of the relations among `f`: the lists `c` with `c[0]*f[0] + c[1]*f[1] + ... = 0`.
    ///
    /// The members of `f` are polynomials, or vectors of equal length.
    #[example("syzygies([x*y, x*z], [x,y,z]);" => "[[-z,y]]")]
    #[example("syzygies([[0,z,-y], [-z,0,x], [y,-x,0]], [x,y,z]);" => "[[x,y,z]]")]
    #[option(weyl = "1 gives the left relations in the Weyl algebra")]
    #[options(MODULUS)]
    #[see_also(ideal_lift, free_resolution)]
    fn syzygies(call, f: Elements, vars: VarList) -> Result<Vec<Value>> {
        let algebra = if call.flag("weyl")? { Commutation::weyl(vars.len()) } else { Commutation::default() };
        let input = f.in_variables(call, &vars)?;
        let ring = CallRing::of_elements(call, &vars, &input, Accepts::ALL, algebra)?;
        let relations = groebner::syzygies(&ring.import_elements(&input)?, ring.engine(), call.context())?;
        let scales = ring.import_vectors(&input)?.1;
        Ok(relations.iter().map(|relation| ring.export_cofactors(relation, &scales)).collect())
    }

    /// The matrices `[M1,M2,...]` of a free resolution of the quotient by the polynomials or vectors `f`.
    ///
    /// The columns of `M1` generate what `f` does, and those of each later matrix the relations among
    /// the columns before. For homogeneous input the resolution is minimal. Degrees use the weights
    /// of `dp_set_weight`.
    #[example("free_resolution([x,y], [x,y])[1];" => "[ -y ]\n[ x ]")]
    #[option(shifts = "the degree of each unit vector; by default the least that make `f` homogeneous")]
    #[options(MODULUS)]
    #[see_also(betti, syzygies)]
    fn free_resolution(call, f: Elements, vars: VarList) -> Result<Vec<Matrix>> {
        let given = ResolutionCall::new(call, &f, &vars)?;
        let matrix = |Map { rows, columns }: Map| {
            if rows.saturating_mul(columns.len()) > MAX_ITEMS {
                let size = format!(
                    "the resolution has a {rows}x{} matrix, which is too large to hold",
                    columns.len()
                );
                return Err(Fault::new(size).help("betti gives the sizes and degrees alone"));
            }
            let mut entries = vec![vec![Value::ZERO; columns.len()]; rows];
            for (number, column) in columns.into_iter().enumerate() {
                column
                    .into_iter()
                    .for_each(|(row, f)| entries[row][number] = given.ring.export(f));
            }
            Ok(Matrix::from_rows(entries))
        };
        homology::free_resolution(&given.presentation(), call.context())?
            .into_iter()
            .map(matrix)
            .collect()
    }

    /// The graded Betti numbers of the quotient by the homogeneous polynomials or vectors `f`.
    ///
    /// `[i,j,count]` says that module `i` of the minimal resolution has `count` generators of degree `j`.
    #[example("betti([x*z-y^2, y*w-z^2, x*w-y*z], [x,y,z,w]);" => "[[0,0,1],[1,2,3],[2,3,2]]")]
    #[option(shifts = "as for free_resolution")]
    #[options(MODULUS)]
    #[see_also(betti_print, regularity, free_resolution)]
    fn betti(call, f: Elements, vars: VarList) -> Result<Value> {
        let entry = |((level, degree), count): ((usize, i64), usize)| {
            Value::list([level.into(), Value::Int(degree), count.into()])
        };
        Ok(Value::list(ResolutionCall::new(call, &f, &vars)?.betti_numbers(call)?.into_iter().map(entry)))
    }

    /// Prints Betti numbers as a table, with the number for `i` and `j` in column `i` and row `j-i`.
    #[example("betti_print([[0,0,1],[1,2,3],[2,3,2]])$" => "       0 1 2\ntotal: 1 3 2\n    0: 1 . .\n    1: . 3 2")]
    #[see_also(betti)]
    fn betti_print(call, numbers: Vec<Vec<Integer>>) -> Result<()> {
        let mut cells = BTreeMap::new();
        for entry in &numbers {
            let small = entry
                .iter()
                .map(|n| i32::try_from(n.as_small()?).ok().map(i64::from))
                .collect_vec();
            let [Some(level @ 0..MAX_TABLE), Some(degree), Some(count @ 0..)] = small[..] else {
                return Err(Fault::needs(
                    "entries [i,j,count], as betti gives them",
                    &entry.clone().into(),
                )
                .argument(0));
            };
            *cells.entry((degree - level, level)).or_default() += count;
        }
        call.write(betti_table(&cells)?.as_bytes())
    }

    /// The Castelnuovo-Mumford regularity of the quotient by `f`: the last row of its Betti table.
    #[example("regularity([x^2, y^3], [x,y]);" => "3")]
    #[option(shifts = "as for free_resolution")]
    #[options(MODULUS)]
    #[see_also(betti)]
    fn regularity(call, f: Elements, vars: VarList) -> Result<i64> {
        let rows = ResolutionCall::new(call, &f, &vars)?
            .betti_numbers(call)?
            .into_keys()
            .map(|(level, degree)| degree - level as i64);
        rows.max().ok_or_else(|| {
            Fault::needs_but("a quotient that is not zero", "the generators span everything")
                .argument(0)
        })
    }
}

/// The arguments of a resolution in the engine's terms.
struct ResolutionCall {
    ring: CallRing,
    vectors: Vec<Vec<Generator>>,
    shifts: Vec<i32>,
}

impl ResolutionCall {
    fn new(call: &Call, f: &Elements, vars: &[Var]) -> Result<Self> {
        let input = f.in_variables(call, vars)?;
        let ring = CallRing::of(call, vars, &[&input.entries], Accepts::PRIME_FIELD)?
            .ordered(call, &OrderArgument::GREVLEX)?;
        let (vectors, rank) = (ring.import_vectors(&input)?.0, input.rank.unwrap_or(1));
        let shifts = match call.option::<Vec<Integer>>("shifts")? {
            None => homology::homogenising_shifts(&vectors, rank, &ring.scalars),
            Some(shifts) => {
                let small: Option<Vec<_>> =
                    shifts.iter().map(|shift| shift.as_small()?.try_into().ok()).collect();
                let wanted = format!(
                    "a small integer for each of the {rank} positions as the option shifts"
                );
                small
                    .filter(|small| small.len() == rank)
                    .ok_or_else(|| Fault::needs(&wanted, &shifts.into()))?
            }
        };
        Ok(Self { ring, vectors, shifts })
    }

    fn presentation(&self) -> Presentation<'_> {
        Presentation { ring: &self.ring.scalars, vectors: &self.vectors, shifts: &self.shifts }
    }

    fn betti_numbers(&self, call: &Call) -> Result<Betti> {
        if let Some(index) = self.presentation().inhomogeneous_vector() {
            let fault = Fault::needs_but(
                "homogeneous generators",
                format_args!("item {index} is not homogeneous"),
            );
            return Err(fault.help("dp_set_weight gives the variables other degrees; free_resolution takes any input").argument(0));
        }
        Ok(homology::betti_numbers(&self.presentation(), call.context())?)
    }
}

/// `cells` holds the numbers by row and column.
fn betti_table(cells: &BTreeMap<(i64, i64), i64>) -> Result<String> {
    let (first, last) = cells.keys().map(|cell| cell.0).minmax().into_option().unwrap_or((0, -1));
    let columns = 0..=cells.keys().map(|cell| cell.1).max().unwrap_or(0);
    if last - first > MAX_TABLE {
        return Err(Fault::needs_but(
            "a table of at most 10000 rows",
            format_args!("it has {}", last - first + 1),
        )
        .argument(0));
    }
    let line = |label: String, cell: &dyn Fn(i64) -> String| {
        std::iter::once(label).chain(columns.clone().map(cell)).collect_vec()
    };
    let total = |column| {
        cells.iter().filter(|cell| cell.0.1 == column).map(|cell| cell.1).sum::<i64>().to_string()
    };
    let mut lines =
        vec![line(String::new(), &|column| column.to_string()), line("total:".into(), &total)];
    for row in first..=last {
        lines.push(line(format!("{row}:"), &|column| {
            cells.get(&(row, column)).map_or(".".into(), i64::to_string)
        }));
    }
    let widths = (0..lines[0].len())
        .map(|k| lines.iter().map(|line| line[k].len()).max().unwrap_or(0))
        .collect_vec();
    let aligned = |line: &Vec<String>| {
        line.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}")).join(" ") + "\n"
    };
    Ok(lines.iter().map(aligned).collect())
}
