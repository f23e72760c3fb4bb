//! Pictures: their geometry is read back from SVG, and their words from the terminal.

use crate::support::{fail, printed, rasir, run};

/// The file that `call`, which ends in options, writes.
fn saved(call: &str, name: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let code = format!("{call} file=\"{name}\")$");
    assert_eq!(printed(&rasir(folder.path()).args(["-e", &code]).output().unwrap()), "");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    std::fs::read(folder.path().join(name)).unwrap()
}

fn svg(call: &str) -> String {
    String::from_utf8(saved(call, "a.svg")).unwrap()
}

/// The points of the first series, in pixels.
fn curve(svg: &str) -> Vec<[f64; 2]> {
    let path = svg.split("stroke-width=\"2.5\" d=\"").nth(1).unwrap().split('"').next().unwrap();
    let point =
        |text: &str| <[&str; 2]>::from(text.split_once(' ').unwrap()).map(|c| c.parse().unwrap());
    path.split(['M', 'L']).skip(1).map(point).collect()
}

/// The radius of the circle that the points go around and lie on.
#[track_caller]
fn radius(points: &[[f64; 2]]) -> f64 {
    let bounds =
        |k: usize| points.iter().fold([f64::MAX, f64::MIN], |[a, b], p| [a.min(p[k]), b.max(p[k])]);
    let ([left, right], [top, bottom]) = (bounds(0), bounds(1));
    let radius = (right - left) / 2.0;
    for [x, y] in points {
        assert!(((x - left.midpoint(right)).hypot(y - top.midpoint(bottom)) - radius).abs() < 0.2);
    }
    radius
}

#[test]
fn a_circle_is_drawn_round_even_when_squared() {
    let picture = run("ifplot((x^2+y^2-1)^2, [x,-2,2], [y,-2,2])$");
    assert_eq!(picture, run("ifplot(x^2+y^2-1)$"));
    assert!((radius(&curve(&svg("ifplot(x^2+y^2-1 |"))) - 120.0).abs() < 0.2);
    assert!(radius(&curve(&svg("ifplot(x^2+y^2-1, [x,-6,6], [y,-2,2] |"))) > 50.0);
    // No factorisation helps with floating-point coefficients.
    assert!(radius(&curve(&svg("ifplot((x^2+y^2-1.5)^2 |"))) > 100.0);
}

#[test]
fn a_window_is_found_far_from_the_origin_and_at_any_scale() {
    for f in ["(x-10^6)^2+(y+300)^2-1", "x^2+y^2-10^12", "10^12*(x^2+y^2)-1", "x^2+y^2-900.5"] {
        assert!(radius(&curve(&svg(&format!("ifplot({f} |")))) > 100.0, "{f}");
    }
}

#[test]
fn isolated_points_are_drawn_and_near_misses_are_not() {
    let dots = |f| run(&format!("ifplot({f}, [x,-2,2], [y,-2,2])$")).matches('●').count();
    let curves = [
        "y^2-x^3+x^2",
        "(x^2-1)^2+(3*y-1)^2",
        "10^9*(x^2+(3*y-1)^2)-1",
        "(x-0.31)^2+y^2",
        "10^20*(x^2+y^2)+1",
        "y^2-x^3",
        "x*y",
    ];
    assert_eq!(curves.map(dots), [1, 2, 1, 1, 0, 0, 0]);
    assert!(run("ifplot(x^2+y^2+1)$").contains("no real point"));
}

#[test]
fn no_line_is_drawn_at_a_pole() {
    // The pole is in the middle of the frame, and the graph leaves the frame well before it.
    for call in [
        "plot(1/(x-1/7), [x,1/7-1,8/7+1/9999], [y,-5,5] |",
        "ifplot(y-tan(x), [x,0,3.1416], [y,-3,3] |",
    ] {
        let points = curve(&svg(call));
        let xs = || points.iter().map(|point| point[0]);
        let middle = xs().fold(f64::MAX, f64::min).midpoint(xs().fold(0.0, f64::max));
        assert!(xs().all(|x| (x - middle).abs() > 10.0), "{call}");
    }
}

#[test]
fn lists_get_colours_a_legend_and_ticks() {
    let picture = svg("plot([x, x^2], [x,0,3] | legend=[\"line\", \"parabola\"],");
    assert!(
        [">line<", ">parabola<", "#0072b2", "#d54a00", ">1.5<", ">8<"]
            .iter()
            .all(|part| picture.contains(part))
    );
    assert!(run("ifplot([x-y, x+y^2])$").ends_with("─ 2 x+y^2"));
}

#[test]
fn solutions_are_marked_where_curves_only_touch() {
    let picture = run("plot_solutions([x^2+y^2-1, y-x^2+1], [x,y], [x,-1/2,2])$");
    let lines =
        ["3 real solutions", "P1 = (-1, 0), outside the window", "P2 = (0, -1)", "P3 = (1, 0)"];
    assert!(lines.iter().all(|line| picture.contains(line)), "{picture}");
    assert_eq!(picture.matches('●').count(), 2 + 3);
}

#[test]
fn staircases_name_their_corners_and_count() {
    let call = "staircase([x^2, y^2, z^2, x*y*z, x^3], [x,y,z], 0 |";
    let text = run(&format!("{call} labels=1)$"));
    assert!(text.ends_with("corners: x^2, x*y*z, y^2, z^2\n7 monomials under the staircase"));
    assert_eq!([text.matches('@').count(), text.matches('.').count()], [4, 7]);
    assert!([">xyz<", "7 monomials"].iter().all(|part| svg(call).contains(part)));
    assert!(svg("staircase([x*y], [x,y], 0 |").contains("infinitely many"));
    assert!(svg("staircase([1], [x,y,z], 0 |").contains("0 monomials"));
}

#[test]
fn text_stays_text() {
    let call = r#"ifplot([x] | title="<b>&</b>", legend=["a\nb"+asciitostr([27])],"#;
    let picture = svg(call);
    assert!(picture.contains(">&lt;b&gt;&amp;&lt;/b&gt;<") && picture.contains(">a b <"));
    // A PNG has the letters drawn in.
    let [one, other] =
        ["a", "b"].map(|title| saved(&format!("ifplot(x | title=\"{title}\","), "a.PNG"));
    assert!(one.starts_with(b"\x89PNG") && one[..24] == other[..24] && one != other);
}

#[test]
fn bad_input_names_its_cause() {
    for (call, cause) in [
        ("ifplot(x+y+z)", "z occurs too"),
        ("plot(x*y)", "y occurs too"),
        ("ifplot(x, [x,1,1])", "[x,1,1] is empty"),
        ("plot(x, [x,2,1])", "is empty"),
        ("ifplot(0)", "whole plane"),
        ("ifplot([])", "the list is empty"),
        ("ifplot([x,y] | legend=[a])", "one name for each curve"),
        ("plot(x | file=\"a.jpg\")", ".svg or .png"),
        ("plot(x | file=\"absent/a.png\")", "cannot write"),
        ("plot_solutions([x,y], [x,y,z])", "two variables"),
        ("plot_solutions([x,y-a], [x,y])", "a is a parameter"),
        ("plot_solutions([x*y,x], [x,y])", "infinitely many solutions"),
        ("staircase([x], [x,y,z,w], 0)", "two or three variables"),
        ("plot_newton(0, [x,y])", "non-zero"),
    ] {
        let report = fail(&format!("{call}$"));
        assert!(report.contains(cause), "{report}");
    }
}

#[test]
fn a_matrix_shows_its_triangle_and_its_echelon_form() {
    let call = "plot_matrix([x^2+y*z-2, y^2+x*z-3, x*y+z^2-5], [x,y,z], 0, 0 |";
    let text = run(&format!("{call} degree=4)$"));
    let rows: Vec<_> = text.lines().filter_map(|line| line.strip_prefix('│')).collect();
    assert!((0..8).all(|k| rows[k].find('o') == Some(k) && rows[k] == rows[12 + k]), "{text}");
    assert_eq!(rows[20].find('#'), Some(8));
    assert!(text.contains("1 new element; 3 rows reduced to 0"));
    assert!(svg(&format!("{call} degree=4,")).contains(">x²z²<"));
    assert!(fail(&format!("{call} degree=9)$")).contains("its degrees are 2, 3, 4, 5"));
}

#[test]
fn a_run_shows_the_bits_that_it_had() {
    let chart = |call: &str| run(&format!("F = katsura(5)$ V = vars(F)$ {call}$ plot_run()$"));
    assert_eq!(chart("nd_f4(F,V,0,0)"), chart("nd_f4(F,V,0,0|crt=0)"));
    for call in ["nd_gr(F,V,0,0)", "nd_sba(F,V,0,0)", "nd_f4_trace(F,V,0,1,0)"] {
        assert!(chart(call).contains("longest new coefficient"), "{call}");
    }
    assert!(chart("nd_f4(F,V,7,0)").contains("residues modulo a prime"));
    assert!(fail("plot_run();").contains("call nd_gr"));
}

#[test]
fn each_case_is_drawn_in_its_own_dimension() {
    let text = run("plot_cases(cgs([x^3+a*x+b, 3*x^2+a], [x], 0))$");
    assert!(
        text.contains("─   1: 4*a^3+27*b^2 = 0, b != 0") && text.contains("●   2: b = 0, a = 0")
    );
    assert_eq!(text.matches('●').count(), 2);
    // The one real point of this curve is left out.
    assert!(run("plot_cases([[[a^2+b^2],[a],[1]]])$").contains("no real point"));
    assert!(fail("plot_cases(cgs([a*x-b*c], [x], 0));").contains("the conditions have 3"));
}
