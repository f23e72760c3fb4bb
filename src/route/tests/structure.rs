//! The routes that use the shape of a system, against Buchberger's algorithm.

use super::*;

fn check(route: Route, generators: &[Generator], ring: &Ring, eliminated: usize) -> Result<()> {
    let (generators, context) = (&ring.non_zero(generators), &Context::default());
    let task =
        Task { eliminated, ..Task::new(ring, Given::Generators(generators), &Method::AUTOMATIC) };
    let expected = Task { method: &named(Algorithm::Buchberger), ..task }.solve(context)?;
    assert_eq!(route.run(&task, context)?.members.as_slice(), expected.members.as_slice());
    Ok(())
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn the_bases_of_the_parts_make_the_whole(
        parts in [prop::collection::vec(polys(2, 3, 2, 3), 1..3), prop::collection::vec(polys(2, 3, 2, 3), 1..3)],
        kind in 0..3usize,
        p in prop::sample::select(vec![0, 7]),
    ) {
        let order = [MonomialOrder::grevlex(5), MonomialOrder::lex(5), MonomialOrder::elimination(2, 5)];
        let within = &ring(order[kind].clone(), p);
        let placed = parts.iter().zip([[0, 3], [1, 4]]).flat_map(|(part, places)| part.iter().map(move |f| f.remap(5, &places)));
        let generators = within.non_zero(&placed.collect::<Vec<_>>());
        prop_assume!(!generators.iter().any(Generator::is_constant));
        check(Route::ByParts, &generators, within, kind)?;
    }

    #[test]
    fn linear_equations_may_go_first(
        rows in prop::collection::vec(prop::collection::vec(-3..4i32, 4), 1..5),
        others in prop::collection::vec(polys(3, 3, 2, 3), 0..3),
        lex: bool,
    ) {
        let within = &ring(if lex { MonomialOrder::lex(3) } else { MonomialOrder::grevlex(3) }, 0);
        let form = |row: &Vec<i32>| format!("{}*x{:+}*y{:+}*z{:+}", row[0].abs() + 1, row[1], row[2], row[3]);
        let linear = rows.iter().flat_map(|row| system("xyz", &form(row)));
        check(Route::LinearFirst, &linear.chain(others).collect::<Vec<_>>(), within, 0)?;
    }
}
