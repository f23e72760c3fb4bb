//! The certificate against each way in which it could be deceived, and against its own bound.

use super::*;
use crate::groebner::quotient::{Satisfied, UnivariateForm};
use crate::lifting::{Claim, Trials};

/// Whether the candidate from the first primes passes as lying in the ideal, and as a basis that holds the
/// generators.
fn verdicts(names: &str, text: &str, parameters: usize) -> [bool; 2] {
    let ring =
        &with_parameters(ring(MonomialOrder::grevlex(names.len() - parameters), 0), parameters);
    let (polynomials, context) = (&system(names, text), &Context::default());
    let judge = |mut learnt: Learnt| {
        let mut candidate = learnt.candidate(context)?;
        let lies_in_ideal = candidate.membership().is_certified(context)?;
        let is_basis = candidate.criterion(context)?.is_certified(context)?;
        assert_eq!(
            candidate.completion().unwrap().is_certified(context)?,
            lies_in_ideal && is_basis
        );
        Ok([lies_in_ideal, is_basis])
    };
    with_learnt(Input { ring, polynomials, context }, judge).unwrap()
}

#[test]
fn the_lifting_primes_do_not_choose_the_trials() {
    // Each lifting prime gives [1], which passes the criterion.
    let text = format!("x+y-1,x+{}*y", product_of_first(40) + Integer::ONE);
    assert_eq!(verdicts("xy", &text, 0), [false, true]);
    let (within, generators) = (&ring(MonomialOrder::grevlex(2), 0), &system("xy", &text));
    let (members, _) = by_primes(generators, within, &Method::AUTOMATIC, first_primes()).unwrap();
    assert_eq!(
        Ok(members),
        members_by(&named(Algorithm::Buchberger), generators, within, &Context::default())
    );
}

#[test]
fn an_ideal_that_is_too_small_fails_the_criterion() {
    let text = |c: Integer| format!("x^2+y,x^2+{c}*y");
    assert_eq!(verdicts("xy", &text(Integer::ONE), 0), [true, true]);
    assert_eq!(verdicts("xy", &text(product_of_first(40) + Integer::ONE), 0), [true, false]);
}

#[test]
fn a_term_outside_the_learnt_supports_is_seen() {
    // The difference of the generators has a constant term, except modulo the lifting primes.
    let text = |c: Integer| format!("x+y+1,x+2*y+{c}");
    assert_eq!(verdicts("xy", &text(Integer::ONE), 0), [true, true]);
    assert_eq!(verdicts("xy", &text(product_of_first(40) + Integer::ONE), 0), [false, false]);
}

#[test]
fn with_parameters_a_trial_draws_a_point_too() {
    let text = |c: Integer| format!("u*x^2+y,x*y-{c}*u^3*v-1");
    assert_eq!(verdicts("xyuv", &text(2.into()), 2), [true, true]);
    assert_eq!(verdicts("xyuv", &text(product_of_first(40) + Integer::from(2)), 2), [false, false]);
}

/// Whether the homogenised generators give the members by the sugar that the certificate rests on, and whether
/// by the highest degree of a pair.
fn sugar_suffices(polynomials: &[Generator], ring: &Ring) -> Result<[bool; 2]> {
    let context = &Context::default();
    reset_statistics(context);
    let (sugar, members) = with_learnt(Input { ring, polynomials, context }, |mut learnt| {
        let candidate = learnt.candidate(context)?;
        Ok((candidate.membership().sugar, candidate.into_members(context)?))
    })?;
    let highest_pair =
        groebner::rounds(context).0.iter().map(|round| round.degree).max().unwrap_or(0);
    let graded = &ring.homogenised().expect("the ring is commutative");
    let basis = groebner(&groebner::homogenise(polynomials, ring)?, graded, context)?;
    let members = groebner::homogenise(&members, ring)?;
    let suffices = |degree: u64| {
        let raised = |g: &Generator| {
            g.mul_power(ring.nvars(), degree.saturating_sub(g.total_degree()) as u32)
        };
        let raised = members.iter().map(raised).collect::<Result<Vec<_>>>()?;
        Ok::<_, Error>(
            normal_forms(&raised, &basis, graded, context)?.iter().all(|form| form.0.is_zero()),
        )
    };
    Ok([suffices(sugar)?, suffices(highest_pair)?])
}

#[test]
fn the_true_sugar_exceeds_the_degree_of_the_pairs() {
    // To reach 1 takes degree d^2, while no pair comes near that.
    let generators = system("xyz", "x^4,x-y^4,y*z^3-1");
    assert_eq!(sugar_suffices(&generators, &ring(MonomialOrder::grevlex(3), 0)), Ok([true, false]));
}

proptest! {
    #![proptest_config(crate::seeded(100))]

    #[test]
    fn the_members_lie_in_the_ideal_by_the_true_sugar(
        generators in prop::collection::vec(polys(3, 3, 2, 3), 1..4),
        lex: bool,
    ) {
        let within = &ring(if lex { MonomialOrder::lex(3) } else { MonomialOrder::grevlex(3) }, 0);
        let generators = within.non_zero(&generators);
        prop_assume!(!generators.is_empty());
        prop_assert!(sugar_suffices(&generators, within)?[0]);
    }

    #[test]
    fn the_trials_meet_any_share_for_any_size(log_size in 0.0..400.0, share in 61.0..200.0) {
        prop_assert!(Trials::for_error(log_size, share).certainty(log_size) >= share);
    }
}

#[test]
fn many_variables_and_a_high_sugar_take_a_prime_of_three_words() {
    let (ring, context) = (&ring(MonomialOrder::grevlex(60), 0), &Context::default());
    for (c, is_true) in [(Integer::from(2), true), (product_of_first(40) + Integer::from(2), false)]
    {
        let polynomials = system("xy", &format!("x^70+x*y-{c},x*y^2-y-1"));
        let polynomials = &polynomials.iter().map(|f| f.remap(60, &[0, 59])).collect::<Vec<_>>();
        let verdict = with_learnt(Input { ring, polynomials, context }, |mut learnt| {
            let candidate = learnt.candidate(context)?;
            assert!(Trials::for_error(candidate.membership().log_size(), 61.0).bits > 128);
            candidate.membership().is_certified(context)
        });
        assert_eq!(verdict, Ok(is_true));
    }
}

#[test]
fn the_weyl_algebra_keeps_its_proofs() {
    let weyl = ring(MonomialOrder::grevlex(2), 0).with_algebra(Commutation::weyl(2)).unwrap();
    let (_, proof) = by_primes(
        &system("xd", "x^2*d^2+3*x*d+1,x*d^3+4*d^2"),
        &weyl,
        &Method::AUTOMATIC,
        first_primes(),
    )
    .unwrap();
    assert!(matches!(proof, Proof::Proved(_)), "{proof:?}");
}

#[test]
fn a_part_of_a_basis_is_certified_only_where_no_member_can_be_missing() {
    // Modulo the first primes, x is free and nothing is left of the ideal without it.
    let generators =
        &system("xy", &format!("x*y+y-1,x*y+{}*y-1", product_of_first(5) + Integer::ONE));
    let (ring, context) = (&ring(MonomialOrder::elimination(1, 2), 0), &Context::default());
    let task = &Task {
        eliminated: 1,
        ..Task::new(ring, Given::Generators(generators), &Method::AUTOMATIC)
    };
    let (members, _) =
        modular::multi_modular(task, Selection::Sugar, false, first_primes(), context).unwrap();
    assert_eq!(members.as_slice(), system("xy", "1"));
}

#[test]
fn a_change_of_order_and_a_representation_have_trials_of_their_own() {
    let (within, context) = (&ring(MonomialOrder::grevlex(2), 0), &Context::default());
    let equations = &system("xy", "x^2-y-2,y^2-x-3");
    let algebra = Basis::trusted(equations, within, context).unwrap().quotient(context).unwrap();
    let Ok(Points::Represented(form)) = points(&Method::CERTAIN, equations, within, context) else {
        panic!("the points are simple")
    };
    for (error, is_true) in [(Integer::ZERO, true), (product_of_first(40), false)] {
        let relations = system("xy", &format!("y^4-6*y^2-y+7+{error},x-y^2+3"));
        assert_eq!(algebra.claim_of(&relations).unwrap().is_certified(context), Ok(is_true));
        let mut form = UnivariateForm {
            eliminant: form.eliminant.clone(),
            numerators: form.numerators.clone(),
        };
        form.numerators[0][1] += error;
        assert_eq!(Satisfied { form: &form, equations }.is_certified(context), Ok(is_true));
    }
}

#[test]
fn with_primes_of_a_few_bits_a_wrong_candidate_passes_but_less_often_than_the_bound() {
    const BITS: u64 = 18;
    const RUNS: u32 = 5000;
    // The trap is laid for the lifting primes, and for 60 of the 10,749 primes of a trial.
    let trapped: Integer =
        crate::arith::primes_below(1 << BITS).take(60).map(Integer::from).product();
    let (ring, context) = (&ring(MonomialOrder::grevlex(2), 0), &Context::default().with_seed(1));
    let c = product_of_first(9) * trapped + Integer::ONE;
    let rate = |claim: &dyn Fn(Trials) -> Result<bool>, log_size: f64| {
        let trials = Trials { count: 1, bits: BITS };
        let rate = (0..RUNS).filter(|_| claim(trials).unwrap()).count() as f64 / f64::from(RUNS);
        let bound = (-trials.certainty(log_size)).exp2();
        assert!(
            0.003 < rate && rate < 0.009 && rate < bound && bound < 0.5,
            "{rate} against {bound}"
        );
        let twice = (0..RUNS).filter(|_| claim(Trials { count: 2, ..trials }).unwrap()).count();
        assert!(twice < 4, "trials multiply, but {twice} pairs pass");
        Ok(())
    };
    let too_large = &system("xy", &format!("x+y-1,x+{c}*y"));
    let measured = with_learnt(Input { ring, polynomials: too_large, context }, |mut learnt| {
        let candidate = learnt.candidate(context)?;
        let claim = candidate.membership();
        rate(&|trials| trials.accept(&claim, context), claim.log_size())
    });
    assert_eq!(measured, Ok(()));
    let too_small = &system("xy", &format!("x+y,x+{c}*y"));
    let measured = with_learnt(Input { ring, polynomials: too_small, context }, |mut learnt| {
        let mut candidate = learnt.candidate(context)?;
        let claim = candidate.criterion(context)?;
        rate(&|trials| trials.accept(&claim, context), claim.log_size())?;
        let claim = candidate.completion().unwrap();
        rate(&|trials| trials.accept(&claim, context), claim.log_size())
    });
    assert_eq!(measured, Ok(()));
}
