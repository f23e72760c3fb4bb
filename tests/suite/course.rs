//! The textbook libraries against the native algorithms, and the example scripts.

use std::path::Path;

use crate::support::{printed, rasir, run};

/// Runs `body` for 25 seeded random cases; it reports a disagreement through `agree`.
fn for_random_cases(library: &str, body: &str) {
    let script = format!(
        r#"load("{library}")$
        def dense(N) {{ for (F = (random()%5+1)*x^N; N-- > 0; ) F += (random()%19-9)*x^N; return F; }}
        def sparse() {{
          for (F = 0, I = 0; I < 3; I++) F += (random()%7-3)*x^(random()%2)*y^(random()%2)*z^(random()%2);
          return F;
        }}
        def signed(F) {{ return coef(F,deg(F,x),x) < 0 ? -F : F; }}
        def factors(L) {{ return qsort(map(car,cdr(L))); }}
        def agree(Name,A,B) {{ if (A != B) print([Name,A,B]); }}
        for (Case = 0; Case < 25; Case++) {{ {body} }}
        print(Case)$"#
    );
    assert_eq!(run(&script).trim(), "25");
}

#[test]
fn textbook_gcds_agree_with_the_native_one() {
    for_random_cases(
        "textbook_gcd.rr",
        r#"C = dense(Case%4); F = C*dense(5); G = C*dense(3); D = gcd(F,G);
        agree("euclid",textbook.euclid(F,G),D);
        agree("subresultant",signed(textbook.subresultant_gcd(F,G,x)),D);
        agree("modular",textbook.modular_gcd(F,G),D);
        H = dense(2)*dense(1)^2*dense(2)^4;
        for (P = 1, L = textbook.squarefree(H); L != []; L = cdr(L)) P *= L[0][0]^L[0][1];
        agree("square-free",P,ptozp(H));
        agree("multiplicity",reverse(textbook.squarefree(H))[0][1],qsort(map(cadr,cdr(sqfr(H))))[length(sqfr(H))-2]);"#,
    );
}

#[test]
fn textbook_factorisations_agree_with_the_native_ones() {
    for_random_cases(
        "textbook_factor.rr",
        r#"do F = ptozp(dense(2)*dense(3)*dense(Case%4+1)); while (res(x,F,diff(F,x)) % 13 == 0);
        agree("berlekamp",textbook.berlekamp(F,13),factors(modfctr(F,13)));
        agree("cantor_zassenhaus",textbook.cantor_zassenhaus(F,13),factors(modfctr(F,13)));
        agree("hensel and zassenhaus",textbook.zassenhaus(F),factors(fctr(F)));
        M = a^2-prime(Case); G = subst(M,a,x)*(x^2+Case+1);
        agree("norms",length(textbook.trager(G,x,a,M)),length(af(G,[newalg(M)]))-1);"#,
    );
}

#[test]
fn textbook_bases_agree_with_the_native_ones() {
    for_random_cases(
        "textbook_groebner.rr",
        r#"V = [x,y,z]; F = [x^2+sparse(),y^2+sparse(),z+sparse()]; G = nd_gr(F,V,0,0);
        agree("buchberger",textbook.buchberger(F,V,0),G);
        agree("trace",textbook.trace_basis(F,V,0),G);
        agree("f4",textbook.f4(F,V,0),G);
        if (zero_dim(G,V,0)) agree("fglm",textbook.fglm(G,V,0),tolex(G,V,0,V));
        [Q,R] = textbook.divide(H = x^3*y+z^4,G,V,0); [N,D] = p_true_nf(H,G,V,0);
        agree("remainder",R,N/D);
        for (I = 0; I < length(G); I++) R += Q[I]*G[I];
        agree("division",R,H);"#,
    );
}

#[test]
fn every_example_runs_from_any_directory() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let (mut folders, mut count) = (vec![examples.clone()], 0);
    while let Some(folder) = folders.pop() {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "rr") {
                let (name, elsewhere) = (
                    path.strip_prefix(&examples).unwrap().with_extension(""),
                    tempfile::tempdir().unwrap(),
                );
                let output = rasir(elsewhere.path()).arg("--demo").arg(&name).output().unwrap();
                assert!(!printed(&output).is_empty(), "{name:?}");
                count += 1;
            }
        }
    }
    assert!(count >= 9);
}
