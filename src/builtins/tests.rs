//! Laws that hold for every builtin. The calls are those of its examples, so a new one is tried unasked.

use std::cell::RefCell;
use std::sync::Arc;

use super::TOPICS;
use super::parallel::packed_call::{PackedCall, RecordingConsole, Request};
use super::prelude::*;
use crate::context::Context;
use crate::interpreter::{Attribute, Builtin, Interpreter, Options, Role, stack};
use crate::value::{Fraction, Galois, from_bytes, to_bytes};

/// A kind of coefficient, one of them that is not zero, and a zero in disguise. `var` is a variable of the call.
const KINDS: &[[&str; 3]] = &[
    ["fraction", "11/13", "1/3+1/6-1/2"],
    ["decimal", "1.1", "0.1+0.2-0.3"],
    ["radical", "1+2^(1/2)", "2^(1/2)*3^(1/2)-6^(1/2)"],
    ["cosine", "cos(@pi/5)", "2*cos(@pi/3)-1"],
    ["@i", "1+@i", "(-1)^(1/2)-@i"],
    ["newalg", "newalg(k^2-5)", "newalg(k^2-5)^2-5"],
    ["@pi", "@pi+1", "exp(@pi)^2-exp(2*@pi)"],
    ["parameter", "k+1", "sin(k)^2+cos(k)^2-1"],
    ["function of a variable", "sin(var)^2+cos(var)^2", "exp(var)*exp(-var)-1"],
    ["residue", "ptomp(2, 32003)", "32003"],
    ["element of GF(p)", "simp_ff(2+0*setmod_ff(32003))", "32003"],
    ["element of GF(q)", "simp_ff(2+0*length(setmod_ff(k^2+1, 32003)))*@p", "32003"],
];

/// These topics and builtins take a polynomial as it is written, and test no coefficient for zero.
const FORMAL_TOPICS: &[&str] = &[
    "Polynomials",
    "Terms and exponents",
    "Monomial ideals",
    "Module polynomials",
    "Lists",
    "Functions as values",
    "Formulas",
    "Quoted expressions",
    "Real and complex numbers",
    "Integers and fractions",
    "Types, control and timing",
    "Printing and strings",
    "Parallel maps and servers",
];
const FORMAL: &str = "newalg algptorat rattoalg rattoalgp setmod_ff simp_ff ptomp ptogf2n sp sp_noalg sp_norm dp_mbase dp_lnf_mod print_tex_form";

/// These take segments, or give times, and are tried in the suite.
const APART: &str = "cgs_at cgs_print cgs_branches";

/// In these, functions and decimals count as they are written: a head is the first term, and a factor any true one.
const FORMAL_IN_FUNCTIONS: &str = "dp_sp dp_red dp_nf dp_true_nf dp_weyl_sp dp_weyl_nf dp_weyl_true_nf cont prim dp_prim \
    dp_true_nf_marked dp_true_nf_and_quotient_marked fctr ufctrhint sqfr ";

/// Their results change when a generator is multiplied by a number.
const SCALE_SHOWS: &[&str] = &[
    "syzygies",
    "ideal_lift",
    "nd_btog",
    "hmlist",
    "gb_comp",
    "cpss",
    "free_resolution",
    "ideal_product",
    "ideal_power",
];

fn session() -> (Interpreter, Arc<RecordingConsole>) {
    let console = Arc::new(RecordingConsole::default());
    (Interpreter::new(TOPICS, console.clone(), Context::default()), console)
}

type Given = (Vec<Value>, Options);

thread_local! {
    static WATCHED: RefCell<(&'static str, Option<Given>)> = const { RefCell::new(("", None)) };
}

/// The session after the first example of a builtin, and the arguments and options that this was first called with.
fn first_call(builtin: &'static Builtin) -> Option<(Interpreter, Vec<Value>, Options)> {
    let mut interpreter = session().0;
    WATCHED.set((builtin.name(), None));
    interpreter.supervisor = Some(|call| {
        WATCHED.with_borrow_mut(|(name, seen)| {
            if *name == call.builtin.name() {
                seen.get_or_insert((call.arguments.to_vec(), call.options.clone()));
            }
        });
        Ok(None)
    });
    interpreter.evaluate_script(builtin.examples[0].0).unwrap();
    let (arguments, options) = WATCHED.take().1?;
    Some((interpreter, arguments, options))
}

/// `value` with `change` of the first polynomial in it, or else of the first entry of a matrix.
fn changed(value: &Value, change: &mut dyn FnMut(&Value) -> Value) -> Option<Value> {
    let (mut is_done, is_matrix) = (false, matches!(value, Value::Matrix(_)));
    let result = value.map_leaves(&mut |leaf| {
        let is_fit = is_matrix
            || matches!(leaf, Value::Polynomial(_) | Value::Fraction(_) | Value::Distributed(_));
        Ok(if is_fit && !std::mem::replace(&mut is_done, true) {
            change(leaf)
        } else {
            leaf.clone()
        })
    });
    result.ok().filter(|_| is_done)
}

/// By value. What cannot be told from zero to thousands of bits counts as zero.
fn are_equal(i: &Interpreter, a: &Value, b: &Value) -> bool {
    let items = |value: &Value| {
        if let Value::Matrix(m) = value { Some(m.to_rows().concat()) } else { value.items() }
    };
    let vanishes = |c: &Value| {
        Fraction::of(c).is_some_and(|c| i.algebra.vanishes(&c.numerator).unwrap_or(true))
    };
    match (items(a), items(b), i.algebra.subtract(a, b)) {
        (Some(a), Some(b), _) => {
            a.len() == b.len() && a.iter().zip(&b).all(|(a, b)| are_equal(i, a, b))
        }
        (.., Ok(Value::Distributed(difference))) => difference.terms().all(|term| vanishes(term.1)),
        (.., Ok(difference)) => vanishes(&difference),
        _ => a.compare(b).unwrap().is_eq(),
    }
}

/// Whether the builtin is right for a kind of coefficient; none if it refuses that. A zero in disguise does the
/// same in the highest term as in the lowest, a generator is as good as its multiple, and a finite field as its prime.
fn cell(
    builtin: &'static Builtin,
    &[name, unit, zero]: &[&str; 3],
) -> Option<std::result::Result<bool, String>> {
    let (mut i, arguments, options) = first_call(builtin)?;
    let exactly = builtin.has_option("exact").then(|| ("exact".into(), Value::ONE));
    let options = Options::new(options.iter().cloned().chain(exactly).collect());
    let holds_polynomial = |&at: &usize| {
        arguments[at].as_var().is_none() && changed(&arguments[at], &mut Value::clone).is_some()
    };
    let is_input = |&at: &usize| {
        builtin
            .parameters
            .get(at)
            .is_none_or(|p| matches!(p.role, Role::Other | Role::Operand | Role::Generators))
    };
    let at = (0..arguments.len()).filter(is_input).find(holds_polynomial)?;
    let listed = builtin
        .place_of(Role::Variables)
        .and_then(|at| arguments.get(at)?.items()?.first().cloned());
    let own = i.invoke("vars", &arguments[at..=at]).unwrap().items().unwrap().first().cloned();
    let x = listed.clone().or(own).unwrap_or(i.named("x").into());
    let (finite, p) = (zero == "32003", Value::Int(32003));
    let [unit, zero] = [unit, zero].map(|text| {
        let value = i.evaluate_script(&format!("{text}$")).unwrap();
        i.algebra.substitute(&value, &[(i.named("var"), x.as_var().unwrap().into())], true).unwrap()
    });
    let (mut arguments, mut plain) = (arguments, options.clone());
    let modulus = builtin.place_of(Role::Characteristic).filter(|&at| at < arguments.len());
    match modulus {
        Some(at) if finite => arguments[at] = p.clone(),
        _ if finite => {
            plain =
                Options::new(options.iter().cloned().chain([("mod".into(), p.clone())]).collect())
        }
        _ => {}
    }
    // The example may have a field of its own.
    let mut is_foreign = false;
    for value in arguments.iter().filter(|value| changed(value, &mut Value::clone).is_some()) {
        drop(i.algebra.map_polynomials(value, &mut |f| {
            is_foreign |=
                f.general_coefficients().iter().any(|c| finite || Galois::of(c).is_some());
            Ok(Value::ONE)
        }));
    }
    if is_foreign {
        return None;
    }
    let with = |i: &Interpreter, factor: &Value, summand: &Value, exponent: u32| {
        let mut change = |f: &Value| {
            let high = match f {
                Value::Distributed(f) => {
                    i.algebra.distributed_term(vec![exponent; f.nvars()].into(), Value::ONE).into()
                }
                Value::Int(_) => Value::ONE,
                _ => i.algebra.power(&x, &exponent.into()).unwrap(),
            };
            i.algebra
                .multiply(
                    &i.algebra.add(f, &i.algebra.multiply(summand, &high).unwrap()).unwrap(),
                    factor,
                )
                .unwrap()
        };
        let mut all = arguments.clone();
        all[at] = changed(&all[at], &mut change).unwrap();
        all
    };
    let one = if finite { i.algebra.divide(&unit, &unit).unwrap() } else { Value::ONE };
    let factorises = builtin.name().contains("fctr")
        || name.ends_with("(q)") && ["solve", "primedec_mod"].contains(&builtin.name());
    let names_prime = finite && !factorises && (modulus.is_some() || builtin.has_option("mod"));
    let reference = if names_prime {
        (arguments.clone(), plain)
    } else {
        (with(&i, &one, &zero, 0), options.clone())
    };
    let mut variants = vec![with(&i, &one, &zero, 9)];
    if builtin.parameters[at].role == Role::Generators
        && !SCALE_SHOWS.contains(&builtin.name())
        && !(name == "parameter" && (builtin.name().starts_with('c') || listed.is_none()))
    {
        variants.push(with(&i, &unit, &Value::ZERO, 0));
    }
    let (function, mut is_computed) = (i.builtin_named(builtin.name()), false);
    let is_refusal = |fault: &Fault| fault.message.contains("needs other coefficients, but");
    let expected =
        i.call(function, &reference.0, &reference.1).or_else(|fault| match is_refusal(&fault) {
            true => i.call(function, &arguments, &options),
            false => Err(fault),
        });
    for variant in variants {
        match (i.call(function, &variant, &options), &expected) {
            (Err(fault), _) if is_refusal(&fault) => {}
            (Ok(got), Ok(expected)) => {
                let exact = |i: &mut Interpreter, value| {
                    i.algebra
                        .exact_twin(value, &mut None)
                        .and_then(|value| i.invoke("lmptop", &[value]))
                };
                let (got, expected) = (
                    exact(&mut i, &got).unwrap_or(got.clone()),
                    exact(&mut i, expected).unwrap_or(expected.clone()),
                );
                if !are_equal(&i, &got, &expected) {
                    return Some(Err(format!(
                        "{} for {}",
                        got.abbreviated(),
                        expected.abbreviated()
                    )));
                }
                is_computed = true;
            }
            (Err(fault), _) => return Some(Err(fault.message.clone())),
            (_, Err(fault)) => {
                return Some(Err(format!("only the plain call fails: {}", fault.message)));
            }
        }
    }
    Some(Ok(is_computed))
}

#[test]
fn every_builtin_is_right_for_every_kind_of_coefficient_or_refuses_it() {
    stack::with_large_stack(|| {
        let topics = TOPICS.iter().filter(|topic| !FORMAL_TOPICS.contains(&topic.title));
        let builtins = topics.flat_map(|topic| topic.builtins).filter(|b| {
            !b.is(Attribute::External)
                && !FORMAL.split(' ').chain(APART.split(' ')).contains(b.name())
        });
        let (mut right, mut refused, mut wrong) = (0, 0, Vec::new());
        for (builtin, kind) in builtins.cartesian_product(KINDS) {
            let is_written = kind[0] == "decimal" && builtin.name().starts_with("dp_")
                || kind[2].contains("exp")
                || kind[2].contains("sin");
            match cell(builtin, kind).filter(|_| {
                !(is_written && FORMAL_IN_FUNCTIONS.split_whitespace().contains(builtin.name()))
            }) {
                Some(Ok(true)) => right += 1,
                Some(Ok(false)) => refused += 1,
                Some(Err(problem)) => {
                    wrong.push(format!("{} with {}: {problem}", builtin.name(), kind[0]))
                }
                None => {}
            }
        }
        println!("{right} right, {refused} refused");
        assert!(wrong.is_empty() && right > 2 * refused, "{}", wrong.join("\n"));
    });
}

/// Each result is saved and read back; and a long call is made in another interpreter, as by `pmap`.
fn sent_abroad(call: &mut Call) -> Result<Option<Value>> {
    let mut result = call.unsupervised()?;
    let is_shared = |value: &Value| {
        call.arguments
            .iter()
            .any(|argument| argument.type_code() == value.type_code() && !value.is_scalar())
    };
    if is_shared(&result) && !call.builtin.is(Attribute::Long) {
        return Ok(Some(result));
    }
    let mut bytes = to_bytes(&call.algebra, &result)?;
    if call.builtin.is(Attribute::Long) && call.builtin.takes(Role::Generators) {
        let request = Request {
            function: call.builtin.name().into(),
            arguments: call.arguments.to_vec(),
            options: call.options.clone(),
        };
        let packed = PackedCall::new(call, request, None)?;
        let mut other = packed.interpreter(Arc::default(), call.context().clone())?;
        result = packed.run(&mut other, None)?;
        bytes = to_bytes(&other.algebra, &result)?;
    }
    from_bytes(call.interpreter, "a result", &bytes).map(Some)
}

#[test]
fn a_result_that_has_been_saved_or_sent_behaves_and_prints_as_before() {
    stack::with_large_stack(|| {
        let builtins = TOPICS
            .iter()
            .flat_map(|topic| topic.builtins)
            .filter(|builtin| !builtin.is(Attribute::External));
        let mut wrong = Vec::new();
        for (code, expected) in builtins.flat_map(|builtin| builtin.examples) {
            let (mut interpreter, console) = session();
            interpreter.supervisor = Some(sent_abroad);
            let outcome = interpreter.evaluate_script(code).and_then(|_| interpreter.quit());
            let printed = String::from_utf8_lossy(&console.take().printed).into_owned();
            if outcome.is_err() || printed.trim_end() != *expected {
                wrong.push(format!(
                    "{code} gives {printed} {:?}",
                    outcome.err().map(|fault| fault.message.clone())
                ));
            }
        }
        assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    });
}
