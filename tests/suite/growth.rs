//! The forms that keep loops linear must not show: sums put off, strings that grow in place, and
//! terms that list only their own variables.

use crate::support::run;

#[test]
fn a_sum_that_is_put_off_leaves_older_values_alone() {
    let script = "for (F = 0, I = 0; I < 3000; I++) { F += (I+1)*x^I; if (I == 1999) G = F; }$
        H = G+y$ K = G-x^5*6$
        [nmono(F), nmono(G), nmono(H), nmono(K), subst(F, x, 1), F-G+G == F, K+6*x^5-G];";
    assert_eq!(run(script), "[3000,2000,2001,1999,4501500,1,0]");
}

#[test]
fn a_sum_that_cancels_is_zero() {
    let script = "P = dp_ptod((x+y+1)^40, [x,y])$ F = (x+y+1)^40$
        for (R = P; P != 0; P = dp_rest(P)) { R -= dp_hm(P); F -= dp_dtop(dp_hm(P), [x,y]); }$
        [type(R), type(F)];";
    assert_eq!(run(script), "[0,0]");
}

#[test]
fn a_shared_string_is_not_changed() {
    assert_eq!(
        run("S = \"a\"$ S += \"b\"$ T = S$ S += \"c\"$ S = S+S+T$ [S, T];"),
        "[abcabcab,ab]"
    );
}

#[test]
fn thousands_of_variables_compute_as_few_do() {
    let script = "for (V = [], I = 3000; I > 0; I--) V = cons(strtov(\"x\"+rtostr(I)), V)$
        for (F = 0, L = V; L != []; L = cdr(L)) F += car(L)^2$
        [nmono(F), diff(F*x1, x7), coef(F, 2, x9), nmono(subst(F, x5, 0)), deg(F*x3, x3)];";
    assert_eq!(run(script), "[3000,2*x1*x7,1,2999,3]");
}

#[test]
fn a_deferred_sum_of_distributed_polynomials_has_the_terms_of_a_plain_one() {
    let script = "V = [x,y]$ Wrong = 0$
        for (L = [1, 1/3, a, 2^70, dp_hc(dp_mod(<<0>>, 5, []))]; L != []; L = cdr(L)) {
          F = car(L)*(x+y+1)^30; Old = P = dp_ptod(F,V); First = F;
          for (I = 0; I < 300; I++) {
            G = car(L)*(random()%3+1)*x^(random()%25)*y^(random()%25)*(x-y)^(I%4);
            if (I%3) { F -= G; P -= dp_ptod(G,V); } else { F += G; P = dp_ptod(G,V)+P; }
            if (I%2 && P) { F -= dp_dtop(dp_hm(P),V); P = dp_rest(P); }
            if (I%10 == 0) Wrong += dp_hm(P) != dp_hm(dp_ptod(F,V));
          }
          Wrong += (P != dp_ptod(F,V)) + (Old != dp_ptod(First,V));
        }$
        Wrong;";
    assert_eq!(run(script), "0");
}
