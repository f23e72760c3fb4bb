//! Vectors, resolutions and operators, as scripts use them.

use crate::support::{fail, run};

#[test]
fn radicals_and_the_imaginary_unit_are_numbers() {
    crate::support::check(&[
        (
            "length(groebner([x^2-2, x-2^(1/2)], [x])) + deg(groebner([x^2-2, x-2^(1/2)], [x])[0], x);",
            "2",
        ),
        ("groebner([x^2+1, x-@i], [x]) == [x-@i];", "1"),
        (
            "map(length, [syzygies([[x^2-2], [x-2^(1/2)]], [x]), groebner([[x^2+1, 0], [x-@i, 0]], [x])]);",
            "[1,1]",
        ),
        ("S = syzygies([[x^2-2], [x-2^(1/2)]], [x])[0]$ [deg(S[0], x), deg(S[1], x)];", "[0,1]"),
        (
            "F = [simpalg(x/newalg(t^2-3)), 2^(1/2)*x^2]$ S = syzygies(F, [x])[0]$ [deg(S[0], x), groebner([S[0]*F[0]+S[1]*F[1]], [x])];",
            "[1,[]]",
        ),
    ]);
}

#[test]
fn syzygies_hold_over_every_field() {
    let script = r#"
        def holds(F, P) {
          S = syzygies(F, [x,y] | mod=P);
          for (L = S; L != []; L = cdr(L)) {
            for (Sum = 0, I = 0; I < length(F); I++) Sum += L[0][I]*ltov(F[I]);
            for (I = 0; I < 2; I++) if (P ? 6*Sum[I] % P : simpalg(Sum[I])) return 0;
          }
          return S != [];
        }
        def with(C) { return [[x^2-C*y, y/3], [x*y, C*x+1], [y^2+C, x], [x/2, C]]; }
        [holds(with(5), 0), holds(with(5), 7), holds(with(t), 0), holds(with(t), 7), holds(with(newalg(t^2-2)), 0)];"#;
    assert_eq!(run(script), "[1,1,1,1,1]");
}

#[test]
fn every_function_gives_the_same_basis_of_a_submodule() {
    for constant in ["3", "t", "newalg(t^2+1)"] {
        let script = format!(
            "C = {constant}$ F = [[x^2-C*y,y], [x*y,C*x+1], [y^2+C,x]]$ V = [x,y]$ G = nd_gr(F,V,0,O = [1,0])$
            [G == nd_f4(F,V,0,O), G == nd_sba(F,V,0,O) && G == nd_sba_f4(F,V,0,O), G == nd_gr_trace(F,V,1,1,O), G == groebner(F,V|order=O),
             map(nd_nf,F,G,V,O,0) == [[0,0],[0,0],[0,0]], G[0][0] == 0];"
        );
        assert_eq!(run(&script), "[1,1,1,1,1,1]", "{constant}");
    }
}

#[test]
fn schreyer_bases_are_syzygies_and_fill_the_frame() {
    let script = "V = [x,y,z]$ dp_ord([0,0])$ G = nd_gr([[x^2-2*y*z,z], [3*x*y,x-y], [y^2,x], [z^2,5*y]], V, 0, [0,0] | dp=1)$
        Frame = reverse(dpm_schreyer_frame(G))$
        def image(S, G, V) {
          for (Sum = 0, I = 0; I < length(G); I++) Sum += dpm_extract(S, I+1)*G[I];
          return Sum;
        }
        for (Level = 0; G != []; Level++) {
          print(map(dpm_ht, G) == Frame[Level]);
          S = dpm_schreyer_base(G);
          dpm_set_schreyer_level(Level);
          print(map(image, S, G, V) == vtol(newvect(length(S))));
          dpm_set_schreyer_level(Level+1);
          G = S;
        }";
    assert_eq!(run(script), ["1"; 8].join("\n"));
    assert!(
        fail("dpm_schreyer_base([<<1,0:1>>+<<0,0:2>>, <<0,1:1>>]);")
            .contains("does not reduce to 0")
    );
}

#[test]
fn operators_annihilate_what_they_should() {
    let script = "F = x^3-y^2$ [A, G] = ann0(F)$ def kills(L, F) { return red(weyl_apply(L, F, [x,y], [dx,dy])) == 0; }
        [A, map(kills, G, F^A) == map(kills, G, 0), holonomic_rank(G, [x,y], [dx,dy])];";
    assert_eq!(run(script), "[-1,1,1]");
}

#[test]
fn bad_input_is_named() {
    for (script, complaint) in [
        ("nd_gr([[x,y],[x]], [x,y], 0, [0,0]);", "lengths are unequal: 2 and 1"),
        ("nd_nf([x,y,1], [[x,y]], [x,y], [0,0], 0);", "lengths are unequal"),
        ("holonomic_rank([dx], [x,y], [dx]);", "unequal lengths, 2 and 1"),
        ("holonomic_rank([dx], [x,y], [dx,dy]);", "rank is infinite"),
        ("nd_weyl_gr([x*dx], [x,dx,h], 0, mat([0,0,1],[1,0,0],[0,1,0]));", "not admissible"),
        ("bfunction(3);", "not constant"),
        ("ann(x*s);", "s is needed"),
        ("betti([x^2-y], [x,y]);", "item 0 is not homogeneous"),
    ] {
        let report = fail(script);
        assert!(report.contains(complaint), "{report}");
    }
}
