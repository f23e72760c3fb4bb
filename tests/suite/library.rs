//! The Rust interface: its laws, its agreement with the language, and what it refuses.

use proptest::prelude::*;
use rasir::{BigRational, Control, ErrorKind, Ideal, Order, Polynomial, Ring, Session};

fn polynomials(count: usize) -> impl Strategy<Value = Vec<Polynomial>> {
    let term = (prop::array::uniform2(0..3u32), -9..9, 1..5);
    let all = prop::collection::vec(prop::collection::vec(term, 0..4), count);
    (all, prop::sample::select(vec![0, 0, 7, (1u128 << 89) - 1])).prop_map(|(all, p)| {
        let ring = Ring::new(&["x", "y"]).unwrap().modulo(p).unwrap();
        let term = |(m, n, d): ([u32; 2], i32, i32)| (m, BigRational::new(n.into(), d.into()));
        all.into_iter().map(|terms| ring.from_terms(terms.into_iter().map(term)).unwrap()).collect()
    })
}

proptest! {
    #![proptest_config(crate::seeded::seeded(100))]

    #[test]
    fn arithmetic_text_and_terms_agree(all in polynomials(3)) {
        let (f, g, h, ring) = (&all[0], &all[1], &all[2], all[0].ring());
        let product = (&(f - g)? * &h.pow(2)?)?;
        prop_assert_eq!(&product, &ring.parse(&format!("({f})*({h})^2 - ({h})*({g})*({h})"))?);
        prop_assert_eq!(&product, &ring.from_terms(product.terms())?);
        prop_assert!(h.term_count() == 0 || (&(&product / h)? / h)? == (f + &-g)?);
        prop_assert_eq!(
            f.substitute("x", g)?,
            ring.parse(&f.to_string().replace('x', &format!("({g})")))?
        );
        let (constant, factors) = product.factor()?;
        let whole = factors
            .iter()
            .try_fold(ring.constant(constant)?, |whole, (f, e)| &whole * &f.pow(*e)?)?;
        prop_assert_eq!(whole, product);
    }

    #[test]
    fn parameters_and_roots_obey_the_laws_of_a_field(all in polynomials(3), has_root: bool) {
        // The ring in x whose coefficients hold y: as a parameter, or as a root of a cubic that is irreducible in each field.
        let plain = Ring::new(&["x"])?.modulo(all[0].ring().characteristic())?;
        let cubics = (2..20).map(|c| plain.with_root("y", &format!("y^3+y+{c}")));
        let ring = if has_root { cubics.flatten().next().unwrap() } else { plain.with_parameters(&["y"])? };
        let [f, g, h] = [0, 1, 2].map(|k| ring.parse(&format!("({})/(y+1)", all[k])).unwrap());
        prop_assert_eq!(&ring.parse(&f.to_string())?, &f);
        let (quotients, remainder) = f.divide(std::slice::from_ref(&g))?;
        prop_assert_eq!(&(&(&quotients[0] * &g)? + &remainder)?, &f);
        prop_assert!(g.term_count() == 0 || remainder.degree() < g.degree());
        let (a, b) = ((&f * &h)?, (&g * &h)?);
        prop_assert_eq!(Ideal::new(&ring, [a.clone(), b.clone()])?.groebner_basis()?.pop().and_then(|gcd| gcd.degree()), a.gcd(&b)?.degree());
        if f.degree() > Some(0) && g.degree() > Some(0) {
            prop_assert_eq!(f.resultant(&g, "x")?.term_count() == 0, f.gcd(&g)?.degree() > Some(0));
        }
        let (constant, factors) = a.factor()?;
        prop_assert_eq!(factors.iter().try_fold(ring.constant(constant)?, |whole, (f, e)| &whole * &f.pow(*e)?)?, a);
    }

    #[test]
    fn a_normal_form_depends_on_the_class_alone(all in polynomials(4)) {
        let ideal = Ideal::new(&all[0].ring().with_order(Order::Lex), all[..2].iter().cloned())?;
        let rest = ideal.normal_form(&all[2])?;
        prop_assert!(ideal.contains(&(&all[2] - &rest)?)?);
        prop_assert_eq!(ideal.normal_form(&(&all[2] + &(&all[3] * &all[0])?)?)?, rest);
        prop_assert!(ideal.equals(&Ideal::new(ideal.ring(), ideal.groebner_basis()?)?)?);
    }
}

#[test]
fn a_ring_and_a_session_give_the_same_basis() {
    let (system, names) = (["x^2+y^2+z^2-1", "x*y-z/3", "x-y^2"], ["x", "y", "z"]);
    for (order, p) in [(Order::Grevlex, 0), (Order::Grlex, 11), (Order::Lex, 0)] {
        let ring = Ring::new(&names).unwrap().modulo(p).unwrap();
        let code = format!(
            "map(print, groebner([{}], [x,y,z] | mod={p}, order={}))$",
            system.join(","),
            order as u8
        );
        let texts = Session::new().run(&code).unwrap();
        let basis = ring.ideal(system).unwrap().groebner_basis_for(order).unwrap();
        assert_eq!(ring.ideal(texts.lines()).unwrap().generators(), basis);
    }
}

#[test]
fn the_parser_reads_signs_and_powers_as_mathematics_does() {
    let ring = Ring::new(&["x", "e"]).unwrap();
    for (text, value) in [
        ("-x^2", "-x^2"),
        ("2^3^2", "512"),
        (" 1 - 2 - -3 ", "2"),
        ("x/2/2*-1.5e+2", "-75/2*x"),
        (".5*e", "1/2*e"),
    ] {
        assert_eq!(ring.parse(text).unwrap().to_string(), value);
    }
    assert_eq!(ring.modulo(3).unwrap().parse("x^(3+1)").unwrap().to_string(), "x^4");
    for (text, offset) in [
        ("", 0),
        ("x+", 2),
        ("2x", 1),
        ("2e", 1),
        ("(x", 2),
        ("x;1", 1),
        ("x^-1", 2),
        ("x^x", 2),
        ("x(1)", 1),
    ] {
        assert_eq!(ring.parse(text).unwrap_err().kind(), &ErrorKind::Syntax { offset }, "{text}");
    }
}

#[test]
fn a_control_hears_of_a_computation_and_cancels_it() {
    let names: Vec<_> = (0..9).map(|index| format!("c{index}")).collect();
    let system = Session::new().run("map(print, cyclic(9))$").unwrap();
    let ideal = Ring::new(&names).unwrap().ideal(system.lines()).unwrap();
    let handle = Control::new();
    let control = handle.clone().with_progress(move |_| handle.cancel());
    assert_eq!(control.watch(|| ideal.groebner_basis()).unwrap_err().kind(), &ErrorKind::Cancelled);
}

#[test]
fn a_number_field_has_solutions_and_cases() {
    let ring = Ring::new(&["x"]).unwrap().with_root("s", "s^2-2").unwrap();
    let (ideal, options) = (ring.ideal(["x^2-s"]).unwrap(), &rasir::SolveOptions::new());
    assert_eq!(ideal.solve(options).unwrap()[1][0].to_f64(), [2f64.powf(0.25), 0.0]);
    assert_eq!(ideal.solve_exact(options).unwrap()[1][0].to_string(), "2^(1/4)");
    let cases = ring
        .with_parameters(&["a"])
        .unwrap()
        .ideal(["(a-s)*x-1"])
        .unwrap()
        .classify(options)
        .unwrap();
    assert_eq!(
        cases
            .iter()
            .map(|case| (case.0.to_string(), case.1))
            .find(|case| case.1 == Some(0))
            .unwrap()
            .0,
        "-s+a @== 0"
    );
    assert!(ring.with_root("t", "t^2-8").is_err() && ring.modulo(7).is_err());
}

#[test]
fn a_conditional_stays_in_one_cell() {
    let script =
        "#if 1\n/* One. */\n1;\n\n/* Two. */\n2;\n#else\n3;\n#endif\n4;\n\n/* Five. */\n5;\n";
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.rr"), script).unwrap();
    crate::support::printed(
        &crate::support::rasir(folder.path())
            .args(["a.rr", "--notebook", "a.ipynb"])
            .output()
            .unwrap(),
    );
    let notebook: serde_json::Value =
        serde_json::from_slice(&std::fs::read(folder.path().join("a.ipynb")).unwrap()).unwrap();
    let code =
        notebook["cells"].as_array().unwrap().iter().filter(|cell| cell["cell_type"] == "code");
    let text = |cell: &serde_json::Value| {
        cell["source"]
            .as_array()
            .unwrap()
            .iter()
            .map(|line| line.as_str().unwrap())
            .collect::<String>()
    };
    assert_eq!(
        code.map(|cell| Session::new().run(&text(cell)).unwrap()).collect::<Vec<_>>(),
        ["1\n2\n4\n", "5\n"]
    );
}

#[test]
fn a_demo_becomes_a_notebook() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = crate::support::rasir(folder.path());
    assert_eq!(
        crate::support::printed(
            &command.args(["--demo", "day1", "--notebook", "a.ipynb"]).output().unwrap()
        ),
        ""
    );
    let notebook: serde_json::Value =
        serde_json::from_slice(&std::fs::read(folder.path().join("a.ipynb")).unwrap()).unwrap();
    let (first, third) = (&notebook["cells"][0]["source"], &notebook["cells"][3]["source"]);
    assert!(first[0].as_str().unwrap().starts_with("# Day 1"), "{first}");
    assert_eq!(*third, serde_json::json!(["2^200;\n", "1/6+1/10;"]));
}
