//! Each demo shows what it says it shows. Times are never asserted, only the counts behind them.

use std::collections::BTreeSet;

use crate::support::{printed, rasir};

/// Whether a step, which is a comment with the statements after it, shows nothing though it does more than define.
fn is_mute(step: &str) -> bool {
    let lines = || step.split_once("*/\n").map_or("", |parts| parts.1).lines();
    let defines = |code: &str| {
        code.starts_with([' ', '}'])
            || code.starts_with("def ")
            || code.starts_with("load(")
            || code.contains(" = ")
    };
    lines().all(|line| line.starts_with('>')) && !lines().all(|line| defines(&line[2..]))
}

struct Transcript(String);

impl Transcript {
    fn with(name: &str, environment: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.ms"), "x,y\n0\nx^2+y^2-1,\nx*y-2\n").unwrap();
        let mut command = rasir(folder.path());
        command.env_remove("SYSTEM").env("LIMIT", "600").envs(environment.iter().copied());
        let text = printed(&command.args(["--threads", "1", "--demo", name]).output().unwrap());
        assert!(!text.contains("The answers differ."), "{text}");
        assert_eq!(text.lines().find(|line| line.chars().count() > 80), None, "{name}");
        assert_eq!(text.split("\n\n/* ").find(|step| is_mute(step)), None, "{name}");
        Self(text)
    }

    fn of(name: &str) -> Self {
        Self::with(name, &[])
    }

    /// The result of the statement that ends with `code`, on one line.
    #[track_caller]
    fn result(&self, code: &str) -> String {
        let mut rest =
            self.0.lines().skip_while(|line| !(line.starts_with("> ") && line.ends_with(code)));
        let first = rest.nth(1).unwrap_or_else(|| panic!("{code} is not in\n{}", self.0));
        let more = rest.take_while(|line| line.starts_with(' ')).map(str::trim_start);
        std::iter::once(first).chain(more).collect()
    }

    /// The cells under the first heading `label`.
    #[track_caller]
    fn column(&self, label: &str) -> Vec<&str> {
        let place = |line: &str| line.split(" | ").position(|cell| cell.trim() == label);
        let mut table =
            self.0.lines().skip_while(|line| line.starts_with('>') || place(line).is_none());
        let place =
            table.next().and_then(place).unwrap_or_else(|| panic!("no {label} in\n{}", self.0));
        let rows = table.skip(1).take_while(|line| line.contains(" |"));
        rows.map(|row| row.split('|').nth(place).unwrap().trim()).collect()
    }

    #[track_caller]
    fn numbers(&self, label: &str) -> Vec<u64> {
        self.column(label)
            .iter()
            .map(|cell| cell.trim_start_matches("> ").parse().unwrap())
            .collect()
    }

    fn agreements(&self) -> usize {
        self.0.matches("The answers agree.").count()
    }

    #[track_caller]
    fn ends_with_three_exercises(&self, day: u32) {
        let exercises = self.0.rsplit("/* Exercises.").next().unwrap();
        assert!(exercises.contains(&format!("lecture/day{day}_answers")));
        assert!(
            ["1. ", "2. ", "3. "]
                .iter()
                .all(|number| exercises.contains(&format!("\n   {number}")))
        );
    }
}

#[test]
fn a_demo_is_a_transcript_and_its_file_is_a_plain_script() {
    let demo = Transcript::of("first_steps");
    assert!(demo.0.starts_with("/* Numbers are exact"));
    assert!(demo.0.contains("*/\n> 2^100/6^50;\n1125899906842624/717897987691852588770249\n> "));
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/basics/first_steps.rr");
    let plain = printed(&rasir(&std::env::temp_dir()).arg(file).output().unwrap());
    assert!(plain.starts_with("1125899906842624/") && !plain.contains(['>', '\x1b']));
}

#[test]
fn every_demo_has_a_test_here() {
    let list = printed(&rasir(&std::env::temp_dir()).arg("--demo").output().unwrap());
    let names = list
        .lines()
        .skip(2)
        .filter(|line| !line.starts_with("   "))
        .map(|line| line.split_whitespace().next().unwrap());
    let names: BTreeSet<_> = names.map(|name| name.rsplit('/').next().unwrap()).collect();
    assert!(names.len() >= 13);
    for name in names {
        assert!(include_str!("demos.rs").contains(&format!("of(\"{name}\")")), "{name}");
    }
}

#[test]
fn day_1_shows_swell_and_its_cures() {
    let day = Transcript::of("day1");
    let last = ["subresultant", "over Q", "pseudo-remainder"].map(|label| day.numbers(label)[7]);
    assert!(3 * last[0] < last[1] && 3 * last[1] < last[2], "{last:?}");
    assert_eq!(day.result("Chains[2][7];"), day.result("res(x, F, G);"));
    assert_eq!(day.column("gcd"), ["x+1", "x^2+3*x+2", "x+1"]);
    assert_eq!((day.numbers("multiplicity"), day.agreements()), (vec![1, 2, 5], 1));
    day.ends_with_three_exercises(1);

    let answers = Transcript::of("day1_answers");
    assert_eq!(answers.column("gcd(x^m-1, x^n-1)"), ["x^2-1", "x^5-1", "x-1"]);
    assert_eq!([answers.result("x^2+x+4);"), answers.result("T*(a^2+1);")], ["10", "1"]);
}

#[test]
fn day_2_factors_over_each_field() {
    let day = Transcript::of("day2");
    assert_eq!(day.result("berlekamp(F, 7);"), "[x^2+x+6,x^2+6*x+6,x^3+4*x+6]");
    assert_eq!(day.result("zassenhaus(F);"), "[2*x^3+x+5,x^4-10*x^2+1]");
    assert!(day.numbers("factors").iter().all(|&count| count > 1));
    assert_eq!(day.result("det(S);"), day.result("3*x^2+a);"));
    assert_eq!(day.column("length")[1], "1");
    assert_eq!(day.result("trager(x^4+1, x, a, a^2-2);"), "[x^2-a*x+1,x^2+a*x+1]");
    day.ends_with_three_exercises(2);

    let answers = Transcript::of("day2_answers");
    assert_eq!((answers.numbers("count"), answers.result("% 7^6;")), (vec![2, 1, 3], "2".into()));
    assert_eq!(answers.result("fctr(M));"), "[[x^6-6*x^4-4*x^3+12*x^2-24*x-4,1]]");
}

#[test]
fn day_3_shows_what_a_basis_answers() {
    let day = Transcript::of("day3");
    assert_eq!(day.column("remainder"), ["y", "x^2"]);
    assert_eq!(day.result("G = groebner(F, V);"), "[y^2-1,x^2-y]");
    assert!(
        day.0.contains("4 monomials under the staircase") && day.0.contains("4 real solutions")
    );
    assert_eq!(day.column("its prime"), ["[x]", "[y,x]"]);
    assert_eq!(day.numbers("monomials"), [1, 4, 7, 10, 13]);
    day.ends_with_three_exercises(3);

    let answers = Transcript::of("day3_answers");
    assert_eq!(answers.result("z^5, G, V);"), "29/3");
    assert!(answers.0.contains("3 monomials under") && answers.0.contains("3 real solutions"));
    assert_eq!(answers.result("[t]);"), "[x^3+y^3-3*x*y]");
}

#[test]
fn day_4_shows_the_cause_of_each_shortcut() {
    let day = Transcript::of("day4");
    assert_eq!(day.numbers("to 0"), [12, 5]);
    assert_eq!([day.result("0, 17);"), day.result("(Trap, [x,y], 0);")], ["[x^2+y]", "[y,x^2]"]);
    assert!(4 * day.numbers("zero_reductions")[0] > 3 * day.numbers("normal_forms")[0]);
    let bits = day.numbers("coefficient_bits");
    assert!(bits[0] > 10 * bits[1], "{bits:?}");
    assert_eq!(day.numbers("length"), [272, 272]);
    assert_eq!(day.result("leading_monomial(L, V | order=lex);"), "[x7^32,x6,x5,x4,x3,x2,x1]");
    assert!(day.numbers("characters").is_sorted_by(|a, b| *a > 2 * b));
    assert!(day.agreements() >= 5);
    day.ends_with_three_exercises(4);

    let answers = Transcript::of("day4_answers");
    assert_eq!(
        (answers.numbers("pairs reduced"), answers.numbers("basis")),
        (vec![36, 15], vec![7, 7])
    );
    assert_eq!(answers.result("> Unlucky;"), "[2,3,5]");
    assert!(answers.numbers("digits in lex")[3] > 10 * answers.numbers("digits in grevlex")[3]);
}

#[test]
fn the_demos_that_compare_take_a_file() {
    for name in ["day4", "homogenisation", "signatures"] {
        let demo = Transcript::with(name, &[("SYSTEM", "a.ms")]);
        assert!(demo.0.contains("symbolicdata.org") && demo.agreements() > 1);
        let label = if name == "homogenisation" { "coefficient_bits" } else { "normal_forms" };
        assert!(demo.numbers(label).iter().all(|&count| count < 10), "{}", demo.0);
    }
}

#[test]
fn homogenising_keeps_coefficients_short() {
    let paper = Transcript::of("homogenisation");
    let bits = paper.numbers("coefficient_bits");
    assert!(bits[0] > 2 * bits[1], "{bits:?}");
    assert!(paper.agreements() >= 2);
    assert_eq!(paper.result("1, 1, 1 | elim=1);"), "[2*c*y+a*b-b^2-c^2,2*x-a]");
}

#[test]
fn signatures_avoid_reductions_to_zero() {
    let paper = Transcript::of("signatures");
    let zeros = paper.numbers("zero_reductions");
    assert!(zeros[0] > 5 * zeros[1] && zeros[1] > zeros[2] && zeros[3] == 0, "{zeros:?}");
    assert!(paper.numbers("redundant")[1] > paper.numbers("length")[1]);
    assert_eq!(paper.agreements(), 2);
}

#[test]
fn detection_finds_the_heads_of_the_thesis() {
    let paper = Transcript::of("detection");
    assert!(paper.0.contains("head candidates: x³y², xy³"));
    assert_eq!(paper.column("heads").len(), 4);
    assert!(paper.0.contains("the heads are [x,y,z,w^22]") && paper.agreements() == 1);
}

#[test]
fn skipping_branches_gives_the_counts_of_the_paper() {
    let paper = Transcript::of("comprehensive_systems");
    assert_eq!(paper.numbers("length"), [31, 89, 7930]);
    assert!(paper.result("trmlseg(G));").contains("== 0"));
}

#[test]
fn a_step_that_shows_nothing_is_noticed() {
    assert!(is_mute("The leaves. */\n> G = cgs(F, V)$\n> cgsprint(G)$"));
    assert!(
        !is_mute("The leaves. */\n> cgsprint(G);\n[a] == 0") && !is_mute("Input. */\n> F = x$")
    );
}

#[test]
fn the_homework_is_solved_without_loops_or_distributed_polynomials() {
    let answers = [
        (Transcript::of("chapter1"), "[D], [x]);", "[[1],0]"),
        (Transcript::of("chapter2"), "monic=1);", "[y^2-x,x*y-z,x^2-y*z]"),
        (Transcript::of("chapter3"), "discriminant(F, t));", "108*y*(x^3-y)"),
        (Transcript::of("chapter4"), "@!= 0, I), V);", "[y,x]"),
        (Transcript::of("chapter6"), "Circles, V);", "-8*s2"),
        (Transcript::of("chapter8"), "at=[0,0]);", "2"),
        (Transcript::of("chapter9"), "tangent_cone(I, V);", "[z^2,y*z,y^2-x*z]"),
    ];
    for (chapter, code, answer) in answers {
        assert_eq!(chapter.result(code), answer);
        assert!(["dp_", "for (", "while ("].iter().all(|word| !chapter.0.contains(word)));
    }
}

#[test]
fn resolutions_are_complexes_and_depend_on_the_field() {
    let demo = Transcript::of("resolutions");
    assert_eq!([demo.result("[1,0], 0);"), demo.result("M1*M2;")], ["[0,0,0]", "[ 0 0 ]"]);
    for totals in ["total: 1 9 16 9 1", "total: 1 10 15 6\n", "total: 1 10 15 7 1"] {
        assert!(demo.0.contains(totals), "{}", demo.0);
    }
}

#[test]
fn a_deformation_moves_a_root_of_the_bfunction() {
    let demo = Transcript::of("dmodules");
    assert_eq!(demo.result("holonomic_rank(F1, [x,y], [dx,dy]);"), "3");
    assert_eq!(demo.result("/bfunction(x^4+y^5));"), "(20*s+11)/(20*s+31)");
}

#[test]
fn the_real_questions_have_their_answers() {
    let demo = Transcript::of("real_questions");
    assert_eq!(demo.result("qe(all(x, x^2+b*x+c @> 0));"), "b^2-4*c @< 0");
    assert_eq!(demo.result("minimize(x^2+(x*y-1)^2, [], [x,y]);"), "[0,[]]");
    assert!(
        ["(k-2 @> 0 @&& m*k+2 @> 0)", "4 solutions", "3333"]
            .iter()
            .all(|text| demo.0.contains(text))
    );
}
